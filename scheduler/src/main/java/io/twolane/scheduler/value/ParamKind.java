package io.twolane.scheduler.value;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Times;
import io.twolane.scheduler.state.LowerCaseEnum;
import java.time.DateTimeException;
import java.time.ZoneOffset;

/** What sort of value a param holds. */
public enum ParamKind implements LowerCaseEnum {
    STRING("text"),
    INTEGER("a whole number"),
    NUMBER("a number"),
    BOOLEAN("true or false"),
    DATE("a date such as 2026-01-31"),
    DATETIME("a time such as 2026-01-31T08:15:00Z"),
    LIST("a list"),
    OBJECT("an object");

    private final String inWords;

    ParamKind(String inWords) {
        this.inWords = inWords;
    }

    String inWords() {
        return inWords;
    }

    boolean holds(JsonNode value) {
        return switch (this) {
            case STRING -> value.isTextual();
            case INTEGER -> value.isIntegralNumber() && value.canConvertToLong();
            case NUMBER -> value.isNumber();
            case BOOLEAN -> value.isBoolean();
            case DATE -> isTime(value) && !value.asText().contains(":");
            case DATETIME -> isTime(value);
            case LIST -> value.isArray();
            case OBJECT -> value.isObject();
        };
    }

    private static boolean isTime(JsonNode value) {
        try {
            Times.parse(value.asText(), ZoneOffset.UTC);
            return true;
        } catch (DateTimeException e) {
            return false;
        }
    }
}
