package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.notice.Recipient;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.NoticeEvent;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.StoreSession;
import org.jspecify.annotations.Nullable;

/** Stores notices in the transaction of what they tell, for a server to send. */
public final class NoticeQueue {
    private static final String ADD = """
            INSERT INTO scheduler.webhook (version_id, task_id, event, medium, body)
            VALUES (:version, :task, :event, :medium, :body)""";

    private NoticeQueue() {}

    /** With no task, the event is the run's. The body's {@code text} is what a person is told. */
    public static void add(
            StoreSession session, long versionId, @Nullable String task, NoticeEvent event, ObjectNode body) {
        for (Recipient recipient :
                session.dag(versionId).recipients(task, event).all()) {
            session.update(ADD)
                    .bind("version", versionId)
                    .bind("task", task)
                    .bind("event", event.name())
                    .bind("medium", recipient.medium().name())
                    .bind("body", Json.write(body))
                    .execute();
            session.signal(Channel.WEBHOOK);
        }
    }
}
