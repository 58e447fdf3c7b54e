package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a DAG's file says for people alone.
 *
 * @param docMd its documentation, in Markdown
 */
public record DagInfo(List<String> owners, @Nullable String docMd) {
    static DagInfo parse(YamlNode root) {
        return new DagInfo(
                root.get("owner").items().stream()
                        .map(owner -> label(owner, "an owner"))
                        .distinct()
                        .toList(),
                root.get("doc_md").optional(YamlNode::text).orElse(null));
    }

    static String label(YamlNode node, String what) {
        if (!node.text().matches("\\P{Cntrl}{1,100}")) {
            throw node.error(what + " must be one line of at most 100 characters");
        }
        return node.text();
    }
}
