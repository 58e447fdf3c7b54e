package io.twolane.feed;

import io.twolane.config.YamlNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the {@code history} section says about a feed's files. Whatever it leaves out is found from each file. */
public record FileFormat(@Nullable String encoding) implements Serializable {
    static List<String> keysWith(String... others) {
        List<String> keys = new ArrayList<>(List.of(others));
        keys.add("encoding");
        return keys;
    }

    static FileFormat parse(YamlNode node) {
        return new FileFormat(node.get("encoding").optional(YamlNode::text).orElse(null));
    }
}
