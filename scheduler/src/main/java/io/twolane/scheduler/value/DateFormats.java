package io.twolane.scheduler.value;

import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Function;

/** The part of a date expression after its colon. */
final class DateFormats {
    /** English names with ISO weeks, which start on Monday and give the first to the year that has most of it. */
    private static final Locale ISO_ENGLISH = Locale.forLanguageTag("en-u-fw-mon-rg-gbzzzz");

    private DateFormats() {}

    /** Throws an {@link IllegalArgumentException} for a faulty pattern. */
    static Function<ZonedDateTime, Object> parse(String pattern) {
        if (pattern.equals("epoch")) {
            return ZonedDateTime::toEpochSecond;
        }
        if (pattern.equals("epoch_ms")) {
            return time -> time.toInstant().toEpochMilli();
        }
        refuseSlips(pattern.replaceAll("'[^']*'", ""));
        return DateTimeFormatter.ofPattern(pattern, ISO_ENGLISH)::format;
    }

    /** These patterns are valid, and give a wrong date on some days or on all. */
    private static void refuseSlips(String letters) {
        refuse(letters.isBlank() || letters.contains("%"), "write the pattern in letters, as in yyyy-MM-dd HH:mm:ss");
        refuse(letters.contains("Y") && !letters.contains("w"), "'Y' is the year of a week; write yyyy");
        refuse(letters.contains("y") && letters.contains("w"), "a week's year is YYYY, not yyyy");
        refuse(letters.contains("D") && letters.contains("M"), "'D' is the day of the year; write dd");
        refuse(
                letters.matches("[^HhM]*") && letters.contains("m") && letters.matches(".*[yd].*"),
                "'m' is the minute; write MM");
        refuse(letters.contains("h") && !letters.contains("a"), "'h' counts only to 12; write HH");
    }

    private static void refuse(boolean faulty, String reason) {
        if (faulty) {
            throw new IllegalArgumentException(reason);
        }
    }
}
