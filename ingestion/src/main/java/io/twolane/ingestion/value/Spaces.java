package io.twolane.ingestion.value;

/** Blank characters as files hold them: spaces of any width, controls, and byte-order marks left by joining files. */
public final class Spaces {
    private Spaces() {}

    public static boolean isSpace(char c) {
        return c <= ' ' || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }

    /** The same object when there is nothing to strip. */
    public static CharSequence strip(CharSequence text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return to - from == text.length() ? text : text.subSequence(from, to);
    }
}
