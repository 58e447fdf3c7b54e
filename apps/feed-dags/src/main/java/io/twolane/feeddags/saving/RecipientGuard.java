package io.twolane.feeddags.saving;

import io.twolane.config.YamlNode;
import io.twolane.config.notice.Medium;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Limits whom a saved feed's alerts and reports are sent to. Whoever the operator's file tells may be told of any. */
final class RecipientGuard {
    private final AllowList allow;
    private final List<YamlNode> inFile;

    RecipientGuard(AllowList allow, YamlNode file) {
        this.allow = allow;
        this.inFile = recipients(file);
    }

    void check(YamlNode root) {
        for (YamlNode recipient : recipients(root)) {
            if (inFile.stream().noneMatch(known -> isSame(known, recipient))) {
                requireAllowed(recipient);
            }
        }
    }

    private void requireAllowed(YamlNode recipient) {
        if (recipient.key().equals(Medium.EMAIL.key())) {
            if (!allow.hasMailbox(recipient.text())) {
                throw recipient.error("mailto:" + recipient.text() + " is not in the setting saving.allow");
            }
        } else if (!recipient.isMap()) {
            SourceGuard.requireListed(allow, recipient);
        } else if (!recipient.has("connection")) {
            throw recipient.error("a saved feed can use a secret only as the feed's file does; use {connection: NAME}");
        }
    }

    private static boolean isSame(YamlNode one, YamlNode other) {
        return one.key().equals(other.key()) && Objects.equals(one.plain(), other.plain());
    }

    /** Each mailbox and each hook, under the key of its medium. */
    private static List<YamlNode> recipients(YamlNode root) {
        List<YamlNode> all = new ArrayList<>();
        for (YamlNode alert : root.get("alerts").entries().values()) {
            for (Medium medium : Medium.values()) {
                all.addAll(alert.get("notify").get(medium.key()).items());
            }
        }
        root.get("reports").entries().values().stream()
                .filter(YamlNode::isMap)
                .forEach(report -> all.addAll(report.get(Medium.EMAIL.key()).items()));
        return all;
    }
}
