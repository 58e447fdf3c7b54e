package io.twolane.serving.declaration;

/** A feed has changed since the text that was to replace it was checked. */
public final class StaleSourceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StaleSourceException(String feed) {
        super("the feed '" + feed + "' was changed while this text was being checked, so nothing was saved");
    }
}
