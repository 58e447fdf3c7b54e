package io.twolane.serving.declaration;

import com.fasterxml.jackson.core.type.TypeReference;
import io.twolane.config.ConfigException;
import io.twolane.database.Database;
import io.twolane.database.Json;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.feed.SavedFeed;
import io.twolane.serving.SupersededException;
import io.twolane.serving.view.ViewTable;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Feed files on their way from a server's folder, through a worker's check, to being in force. */
public final class Declarations {
    /** Signalled when a file is submitted, adopted or refused, and when a feed is removed. */
    public static final String CHANNEL = "twolane_feeds";

    private static final String SUBMIT = """
            INSERT INTO serving.feed_file AS f (file, source, saved) VALUES (:file, :source, :saved)
            ON CONFLICT (file) DO UPDATE
            SET source = :source, saved = :saved, checked = false, error = NULL, error_line = NULL
            WHERE (f.source, f.saved) <> (:source, :saved)""";
    private static final String FORGET_OTHERS = "DELETE FROM serving.feed_file WHERE file <> ALL(:files)";
    private static final String RETIRE_OTHERS =
            "UPDATE serving.feed SET active = false WHERE active AND file <> ALL(:files)";

    /** A file may have been refused because of another one, which has now changed or gone. */
    private static final String CHECK_REFUSED_AGAIN =
            "UPDATE serving.feed_file SET checked = false WHERE error IS NOT NULL";

    private static final String FILES = "SELECT * FROM serving.feed_file ORDER BY file";
    private static final String SETTLE = """
            UPDATE serving.feed_file SET checked = true, error = :error, error_line = :line
            WHERE file = :file AND source = :source AND NOT checked""";
    private static final String ACTIVE = "SELECT * FROM serving.feed WHERE active ORDER BY name";
    private static final String ONE = "SELECT * FROM serving.feed WHERE active AND name = :name";

    private static final String FIELD_TYPES = "SELECT field_types FROM serving.feed WHERE name = ?";
    private static final String HAS_RULES = "SELECT row_fingerprint = ? FROM serving.feed WHERE name = ? FOR KEY SHARE";
    private static final String NOTE_REBUILT =
            "UPDATE serving.feed SET full_run_due = NULL WHERE full_run_due <= ? AND name = ?";

    /** Declarations change rarely, and one at a time is easier to reason about. */
    static final String LOCK = "LOCK TABLE serving.feed_file IN EXCLUSIVE MODE";

    private final Jdbi jdbi;
    private final Map<String, Feed> parsed = new ConcurrentHashMap<>();
    private final Map<Long, List<ViewTable>> tables = new ConcurrentHashMap<>();

    public Declarations(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** Takes the text of every file of the folder, by name. A feed whose file is gone stops, and keeps its data. */
    public void submit(Map<String, String> folder) {
        jdbi.useTransaction(handle -> {
            handle.execute(LOCK);
            Map<String, String> saved = SavedFeed.standing(SavedFeeds.all(handle), folder);
            Map<String, String> sources = new TreeMap<>(folder);
            sources.putAll(saved);
            int changed = 0;
            for (Map.Entry<String, String> source : sources.entrySet()) {
                changed += handle.createUpdate(SUBMIT)
                        .bind("file", source.getKey())
                        .bind("source", source.getValue())
                        .bind("saved", saved.containsKey(source.getKey()))
                        .execute();
            }
            for (String statement : List.of(FORGET_OTHERS, RETIRE_OTHERS)) {
                changed += handle.createUpdate(statement)
                        .bindArray("files", String.class, sources.keySet())
                        .execute();
            }
            if (changed > 0) {
                handle.execute(CHECK_REFUSED_AGAIN);
                Database.signal(handle, CHANNEL);
            }
        });
    }

    public List<FeedFile> files() {
        return jdbi.withHandle(handle -> handle.createQuery(FILES)
                .map((row, context) -> new FeedFile(
                        row.getString("file"),
                        row.getString("source"),
                        row.getBoolean("saved"),
                        row.getBoolean("checked"),
                        row.getInt("error_line"),
                        row.getString("error")))
                .list());
    }

    /** Puts a checked file in force, or throws the reason why what is stored cannot follow it. */
    public void adopt(Feed feed, FeedTypes types) {
        jdbi.useTransaction(handle -> {
            if (settle(handle, feed.place().file(), feed.source(), Optional.empty())) {
                SavedFeeds.yieldToFile(handle, feed);
                new Adoption(handle, feed, types).run();
            }
        });
    }

    /** Records a fault. The last good declaration stays in force. */
    public void refuse(FeedFile file, ConfigException fault) {
        jdbi.useTransaction(handle -> settle(handle, file.file(), file.source(), Optional.of(fault)));
    }

    public List<AdoptedFeed> feeds() {
        return jdbi.withHandle(handle ->
                handle.createQuery(ACTIVE).map((row, context) -> adopted(row)).list());
    }

    public Optional<AdoptedFeed> find(String name) {
        return jdbi.withHandle(handle -> handle.createQuery(ONE)
                .bind("name", name)
                .map((row, context) -> adopted(row))
                .findOne());
    }

    /** The declaration in force, or an exception that says why there is none. */
    public AdoptedFeed require(String name) {
        return find(name).orElseThrow(() -> new NoSuchElementException("There is no feed '" + name + "' in feeds/"));
    }

    /** The types of the feed's columns and derived values. */
    public Map<String, ColumnType> fieldTypes(Feed feed) {
        String stored = jdbi.withHandle(handle ->
                handle.select(FIELD_TYPES, feed.name()).mapTo(String.class).one());
        Map<String, ColumnType> types = Json.read(stored, new TypeReference<>() {});
        types.keySet().removeIf(name -> feed.column(name).isEmpty() && !feed.derives(name));
        return types;
    }

    /** The tables of a version, in the order of its views. None once a later version has replaced it. */
    public List<ViewTable> tables(long version) {
        return tables.computeIfAbsent(version, id -> jdbi.withHandle(handle -> ViewTable.ofVersion(handle, id)));
    }

    /** Notes that every day of the views has been published by this declaration. */
    public void noteRebuilt(AdoptedFeed adopted) {
        jdbi.useHandle(handle ->
                handle.execute(NOTE_REBUILT, adopted.rebuilds(), adopted.feed().name()));
    }

    /**
     * Keeps a change of the feed's rules out until this transaction, which stores rows, has ended. A change takes note of
     * the rows that are stored before it, so rows that were read by the old rules must not get in afterwards.
     */
    public static void requireRules(Handle handle, Feed feed) {
        if (!handle.select(HAS_RULES, feed.rowFingerprint(), feed.name())
                .mapTo(Boolean.class)
                .one()) {
            throw new SupersededException("The rules for reading the rows of " + feed.name() + " have changed");
        }
    }

    private static boolean settle(Handle handle, String file, String source, Optional<ConfigException> fault) {
        handle.execute(LOCK);
        Database.signal(handle, CHANNEL);
        return handle.createUpdate(SETTLE)
                        .bind("file", file)
                        .bind("source", source)
                        .bind("error", fault.map(ConfigException::reason).orElse(null))
                        .bind("line", fault.map(e -> e.place().line()).orElse(null))
                        .execute()
                == 1;
    }

    private AdoptedFeed adopted(ResultSet row) throws SQLException {
        String file = row.getString("file");
        String source = row.getString("source");
        Feed feed = parsed.compute(
                file,
                (key, known) -> known != null && known.source().equals(source) ? known : Feed.parse(file, source));
        return new AdoptedFeed(
                feed,
                row.getLong("version"),
                row.getLong("served_version"),
                row.getInt("rebuilds"),
                row.getObject("full_run_due", Integer.class));
    }
}
