package io.twolane.serving.alert;

import io.twolane.feed.Notify;
import java.util.Arrays;
import java.util.List;

/** A kind of place that notices go to. */
public enum Target {
    TOPIC,
    WEBHOOK;

    static List<Target> of(Notify notices) {
        return Arrays.stream(values()).filter(target -> target.isIn(notices)).toList();
    }

    public boolean isIn(Notify notices) {
        return switch (this) {
            case TOPIC -> notices.topic() != null;
            case WEBHOOK -> notices.hasWebhook();
        };
    }
}
