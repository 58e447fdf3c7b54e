package io.twolane.server.feed;

import java.nio.charset.StandardCharsets;
import java.time.Instant;

/** Writes times as {@link Instant#toString} does, but works a day's date out once for all its windows. */
final class TimeTexts {
    private static final int DAY_SECONDS = 86_400;
    private static final int CLOCK_LENGTH = "08:15:00Z".length();

    private long day = Long.MIN_VALUE;
    private byte[] text = {};

    /** In ASCII, and good until the next call. */
    byte[] of(Instant time) {
        long seconds = time.getEpochSecond();
        if (time.getNano() != 0) {
            return time.toString().getBytes(StandardCharsets.US_ASCII);
        }
        if (Math.floorDiv(seconds, DAY_SECONDS) != day) {
            day = Math.floorDiv(seconds, DAY_SECONDS);
            text = time.toString().getBytes(StandardCharsets.US_ASCII);
        }
        int clock = Math.floorMod(seconds, DAY_SECONDS);
        int at = text.length - CLOCK_LENGTH;
        pair(at, clock / 3600);
        pair(at + 3, clock / 60 % 60);
        pair(at + 6, clock % 60);
        return text;
    }

    private void pair(int at, int number) {
        text[at] = (byte) ('0' + number / 10);
        text[at + 1] = (byte) ('0' + number % 10);
    }
}
