package io.twolane.scheduler.store;

/** Makes any text fit to store. */
public final class Texts {
    private static final int LONGEST_REASON = 2_000;

    private Texts() {}

    /** PostgreSQL's text holds every character but NUL. The length stays the same. */
    public static String storable(String text) {
        return text.replace('\0', '\uFFFD');
    }

    public static String reason(String text) {
        return storable(text.length() > LONGEST_REASON ? text.substring(0, LONGEST_REASON) + "..." : text);
    }
}
