package io.twolane.ingestion.file;

/** A file that cannot be read without guessing. The message gives the cause and the remedy, but not the file's name. */
public final class FileRefusedException extends Exception {
    private static final long serialVersionUID = 1L;

    public FileRefusedException(String reason) {
        super(reason);
    }
}
