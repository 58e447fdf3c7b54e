package io.twolane.ingestion.text;

import java.nio.charset.StandardCharsets;

/** ASCII bytes seen as text, so that a number or a time is read without being copied. Moved from cell to cell. */
public final class AsciiView implements CharSequence {
    private byte[] bytes = {};
    private int from;
    private int length;

    public AsciiView over(byte[] newBytes, int newFrom, int to) {
        bytes = newBytes;
        from = newFrom;
        length = to - newFrom;
        return this;
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public char charAt(int index) {
        return (char) bytes[from + index];
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return new String(bytes, from + start, end - start, StandardCharsets.ISO_8859_1);
    }

    @Override
    public String toString() {
        return new String(bytes, from, length, StandardCharsets.ISO_8859_1);
    }
}
