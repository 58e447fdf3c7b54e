package io.twolane.server.source;

import io.twolane.config.ConfigException;
import io.twolane.database.Database;
import io.twolane.database.Loop;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.declaration.FeedFile;
import io.twolane.serving.declaration.FeedTypes;
import io.twolane.serving.declaration.SourceChecks;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/** Answers checks and adopts files as a worker does, without Spark. It finds fault with every filter. */
final class StandInWorker implements AutoCloseable {
    private static final String ENLIST = """
            INSERT INTO scheduler.worker (name, slots, heartbeat_at, lease_until)
            VALUES ('stand-in', 0, now(), now() + interval '1 day')""";

    private final SourceChecks checks;
    private final Declarations declarations;
    private final AtomicReference<Runnable> beforeAnswer = new AtomicReference<>(() -> {});
    private final Loop loop = Loop.every("stand-in", Duration.ofMillis(200), this::step);

    StandInWorker(Database database) {
        checks = new SourceChecks(database.jdbi());
        declarations = new Declarations(database.jdbi());
        // A server waits only briefly unless the scheduler lists a worker.
        database.jdbi().useHandle(handle -> handle.execute(ENLIST));
        loop.wakeOn(database, SourceChecks.CHANNEL);
        loop.wakeOn(database, Declarations.CHANNEL);
        loop.start();
    }

    void duringNextCheck(Runnable event) {
        beforeAnswer.set(event);
    }

    @Override
    public void close() {
        loop.close();
    }

    private void step() {
        checks.next().ifPresent(check -> {
            beforeAnswer.getAndSet(() -> {}).run();
            adoptFiles();
            try {
                checks.answer(check.id(), SourceChecks.Outcome.passed(types(Feed.parse(check.file(), check.source()))));
            } catch (ConfigException e) {
                checks.answer(check.id(), SourceChecks.Outcome.failed(e));
            }
        });
        adoptFiles();
    }

    private void adoptFiles() {
        for (FeedFile file : declarations.files()) {
            try {
                if (!file.checked()) {
                    Feed feed = Feed.parse(file.file(), file.source());
                    declarations.adopt(feed, types(feed));
                }
            } catch (ConfigException e) {
                declarations.refuse(file, e);
            }
        }
    }

    private static FeedTypes types(Feed feed) {
        if (feed.filter() != null) {
            throw feed.filter().place().error("only Spark sees this");
        }
        Map<String, ColumnType> fields = new HashMap<>();
        Map<String, FeedTypes.ViewTypes> views = new HashMap<>();
        feed.columns().forEach(column -> fields.put(column.name(), column.type()));
        feed.views()
                .forEach(view -> views.put(
                        view.name(),
                        new FeedTypes.ViewTypes(
                                Collections.nCopies(view.dimensions().size(), ColumnType.STRING),
                                Collections.nCopies(view.measures().size(), ColumnType.LONG))));
        return new FeedTypes(fields, views);
    }
}
