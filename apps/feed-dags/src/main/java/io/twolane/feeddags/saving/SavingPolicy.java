package io.twolane.feeddags.saving;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.Yaml;
import io.twolane.config.YamlNode;
import io.twolane.feed.Feed;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the operator lets admins save. Each check throws a {@link io.twolane.config.ConfigException} with the line. */
public record SavingPolicy(boolean enabled, AllowList allow) {
    private static final YamlNode NOTHING = Yaml.parse("", "");

    public static SavingPolicy of(Settings settings) {
        return new SavingPolicy(
                settings.flag(Setting.SAVING_ENABLED),
                new AllowList(settings.list(Setting.SAVING_ALLOW, AllowList::entry)));
    }

    /**
     * Checks all but the feed's expressions, which need Spark.
     *
     * @param trusted the operator's own version of the feed, whose keys may stay as they are
     * @param isUnclaimed whether a topic is new or already this feed's
     */
    public void check(Feed feed, @Nullable Feed trusted, Predicate<String> isUnclaimed) {
        YamlNode root = tree(feed);
        YamlNode file = trusted == null ? NOTHING : tree(trusted);
        FeedKeys.check(root, file);
        new StorageGuard(allow, feed, trusted, isUnclaimed).check(root, file);
        new SourceGuard(allow).check(feed.name(), root, file);
        new RecipientGuard(allow, file).check(root);
    }

    /** Checks a {@code poll} or {@code fetch} section that no file of the operator's stands behind. */
    public void checkWebSource(YamlNode section) {
        new SourceGuard(allow).web(section, NOTHING);
    }

    private static YamlNode tree(Feed feed) {
        return Yaml.parse(feed.place().file(), feed.source());
    }
}
