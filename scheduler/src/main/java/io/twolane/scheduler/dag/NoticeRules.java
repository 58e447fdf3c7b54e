package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import io.twolane.config.notice.Medium;
import io.twolane.config.notice.Recipient;
import io.twolane.config.notice.Recipients;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Who is told of what happens to a DAG's runs, or to one task. */
public record NoticeRules(Map<NoticeEvent, Recipients> recipients) {
    /** {@code written} gives what the file says for an event, if anything. */
    static NoticeRules parse(Function<NoticeEvent, YamlNode> written) {
        Map<NoticeEvent, Recipients> recipients = new EnumMap<>(NoticeEvent.class);
        for (NoticeEvent event : List.of(NoticeEvent.FAILURE, NoticeEvent.RETRY, NoticeEvent.SUCCESS)) {
            written.apply(event).optional(NoticeRules::read).ifPresent(found -> recipients.put(event, found));
        }
        return new NoticeRules(recipients);
    }

    public Recipients on(NoticeEvent event) {
        return recipients.getOrDefault(event, Recipients.NONE);
    }

    /** {@code connection: NAME} is short for {@code webhook: {connection: NAME}}. */
    static Recipients read(YamlNode node) {
        List<String> keys = new ArrayList<>(Recipients.KEYS);
        keys.add("connection");
        List<Recipient> all =
                new ArrayList<>(Recipients.parse(node.allowing(keys)).all());
        if (node.get("connection").isPresent()) {
            if (node.get("webhook").isPresent()) {
                throw node.error(
                        "'" + node.key() + "' takes either 'webhook', a URL, or 'connection', the name of one");
            }
            all.add(new Recipient.Hook(
                    Medium.WEBHOOK, Recipient.Hook.Source.CONNECTION, Ids.read(node.get("connection"))));
        }
        return new Recipients(List.copyOf(all));
    }
}
