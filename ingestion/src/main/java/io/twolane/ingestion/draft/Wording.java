package io.twolane.ingestion.draft;

import java.util.List;
import java.util.Map;

/** How a draft's advice names its options. It is written for the command, whose flags a form does not have. */
public enum Wording {
    COMMAND(List.of()),
    FORM(List.of(
            Map.entry("pass --set ", "add the reading option "),
            Map.entry("in --set ", "in the reading option "),
            Map.entry("under 'history'", "as a reading option"),
            Map.entry("pass --identity ", "set the identity to "),
            Map.entry("With --identity", "With an identity"),
            Map.entry("pass --timezone", "choose their time zone"),
            Map.entry("which --timezone", "which the right time zone"),
            Map.entry("leave out --timezone", "choose the time zone UTC"),
            Map.entry("pass --load-time", "choose the time of the load"),
            Map.entry("pass --time", "set the time"),
            Map.entry("with --time", "as the time")));

    @SuppressWarnings("ImmutableEnumChecker") // The lists and their entries cannot be changed.
    private final List<Map.Entry<String, String>> phrases;

    Wording(List<Map.Entry<String, String>> phrases) {
        this.phrases = phrases;
    }

    public String of(String advice) {
        String text = advice;
        for (Map.Entry<String, String> phrase : phrases) {
            text = text.replace(phrase.getKey(), phrase.getValue());
        }
        return text;
    }
}
