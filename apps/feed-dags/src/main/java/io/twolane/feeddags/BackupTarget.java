package io.twolane.feeddags;

import io.twolane.config.YamlNode;
import java.nio.file.Path;
import java.util.Set;

/**
 * Where a {@code backup} task writes.
 *
 * @param keep how many backups stay there
 */
public record BackupTarget(Path folder, int keep) {
    static final Set<String> KEYS = Set.of("to", "keep");

    public static BackupTarget parse(YamlNode task) {
        Path folder = task.get("to").as(Path::of);
        if (!folder.isAbsolute()) {
            throw task.get("to").error("'to' must be the whole path of a folder on the worker, such as /mnt/backups");
        }
        return new BackupTarget(
                folder,
                task.get("keep").optional(node -> node.integer(1, 10_000)).orElse(7));
    }
}
