package io.twolane.scheduler.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DateExpressionTest {
    /** In 2026, Paris moves its clocks on 29 March and 25 October, and Santiago skips midnight on 6 September. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            2026-01-05           ; Europe/Paris     ; - 7d                          ; 2025-12-29
            2026-01-05           ; Europe/Paris     ; -1w+1d:yyyyMMdd               ; 20251230
            2026-03-31           ; UTC              ; - 1mo                         ; 2026-02-28
            2024-03-31           ; UTC              ; - 1mo                         ; 2024-02-29
            2024-02-29           ; UTC              ; + 1y                          ; 2025-02-28
            2026-04-30           ; UTC              ; - 1mo | end_of_month          ; 2026-03-31
            2026-03-31           ; UTC              ; - 1mo | start_of_month        ; 2026-02-01
            2026-01-04           ; UTC              ; | start_of_week               ; 2025-12-29
            2026-01-04           ; UTC              ; | end_of_week                 ; 2026-01-04
            2026-05-31           ; UTC              ; | start_of_quarter            ; 2026-04-01
            2026-05-31           ; UTC              ; | end_of_quarter              ; 2026-06-30
            2026-05-31           ; UTC              ; - 1y | end_of_year            ; 2025-12-31
            2027-01-03           ; UTC              ; : YYYY-'W'ww                  ; 2026-W53
            2026-09-07           ; UTC              ; : EEEE d MMM, MMMM            ; Monday 7 Sep, September
            2026-03-30           ; Europe/Paris     ; - 1d                          ; 2026-03-29
            2026-03-30           ; Europe/Paris     ; | start_of_day                ; 2026-03-29T22:00:00Z
            2026-03-29T22:00:00Z ; Europe/Paris     ; - 1d                          ; 2026-03-28T23:00:00Z
            2026-03-29T22:00:00Z ; Europe/Paris     ; - 24h                         ; 2026-03-28T22:00:00Z
            2026-03-29T22:00:00Z ; Europe/Paris     ; | date                        ; 2026-03-30
            2026-03-28T01:30:00Z ; Europe/Paris     ; + 1d : HH:mm                  ; 03:30
            2026-10-25T01:30:00Z ; Europe/Paris     ; | start_of_hour               ; 2026-10-25T01:00:00Z
            2026-10-25T01:30:00Z ; Europe/Paris     ; - 1h : HH:mmXXX               ; 02:30+02:00
            2026-10-31T23:30:00Z ; Europe/Paris     ; | start_of_month              ; 2026-10-31T23:00:00Z
            2026-09-06           ; America/Santiago ; + 1d | start_of_day : dd HH:mm ; 07 00:00
            2026-09-06           ; America/Santiago ; | start_of_day : dd HH:mm     ; 06 01:00
            1970-01-02           ; Europe/Paris     ; : epoch                       ; 82800
            1970-01-01T00:00:01Z ; Europe/Paris     ; + 1m : epoch_ms               ; 61000
            """)
    void stepsFollowTheCalendarOfTheZone(String start, String zone, String steps, String expected) {
        Object value = start.contains("T") ? Instant.parse(start) : LocalDate.parse(start);

        assertThat(DateExpression.parse("x " + steps).apply(value, ZoneId.of(zone)))
                .hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            ds - 7days         ; '- 7days' is not a step
            ds - 1M            ; '- 1M' is not a step
            ds - 99999y        ; at most four digits
            ds - 1m            ; a date has no time of day
            ds | start_of_mont ; did you mean 'start_of_month'?
            ds : %Y%m%d        ; in letters
            ds :               ; in letters
            ds : YYYY-MM-dd    ; write yyyy
            ds : yyyy-ww       ; a week's year is YYYY
            ds : yyyy-MM-DD    ; write dd
            ds : yyyy-mm-dd    ; write MM
            ds : hh:mm         ; write HH
            ds : yyyy-MM-ddTHH ; Unknown pattern letter: T
            """)
    void aSlipIsRefused(String text, String error) {
        assertThatThrownBy(() -> DateExpression.parse(text).check(true)).hasMessageContaining(error);
    }
}
