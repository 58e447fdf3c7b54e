package io.twolane.config;

/** A fault in a file that a user wrote. The message names the place and the cause. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Place place;
    private final String reason;

    public ConfigException(Place place, String reason) {
        super(place + ": " + reason);
        this.place = place;
        this.reason = reason;
    }

    public Place place() {
        return place;
    }

    public String reason() {
        return reason;
    }
}
