package io.twolane.worker.notice;

import io.twolane.config.Settings;
import io.twolane.ingestion.kafka.Topics;
import io.twolane.scheduler.secret.Secrets;
import io.twolane.serving.Serving;
import io.twolane.serving.alert.Outbox;
import io.twolane.serving.alert.Target;
import io.twolane.worker.loop.SignalledLoop;

/** Empties the outbox. Each kind of target has its own thread, so that a dead webhook does not hold up Kafka's. */
public final class NoticeService implements AutoCloseable {
    private final Serving serving;
    private final TopicSender toTopics;
    private final WebhookSender toWebhooks;
    private final SignalledLoop topicLoop;
    private final SignalledLoop webhookLoop;

    public NoticeService(Serving serving, Settings settings, Topics topics, Secrets secrets) {
        this.serving = serving;
        this.toTopics = new TopicSender(settings, topics);
        this.toWebhooks = new WebhookSender(secrets);
        this.topicLoop = new SignalledLoop(serving.database(), Outbox.CHANNEL);
        this.webhookLoop = new SignalledLoop(serving.database(), Outbox.CHANNEL);
    }

    public void start() {
        topicLoop.start("notices-to-topics", new Courier(serving, Target.TOPIC, toTopics)::deliver);
        webhookLoop.start("notices-to-webhooks", new Courier(serving, Target.WEBHOOK, toWebhooks)::deliver);
    }

    @Override
    public void close() {
        topicLoop.close();
        webhookLoop.close();
        toTopics.close();
    }
}
