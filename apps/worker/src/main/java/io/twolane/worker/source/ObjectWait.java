package io.twolane.worker.source;

import io.twolane.config.YamlNode;
import io.twolane.feeddags.ObjectPath;
import io.twolane.feeddags.source.SourceException;
import io.twolane.lake.store.ObjectStore;
import io.twolane.scheduler.builtin.PokeInterval;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.s3a.UnknownStoreException;

/** Looks for an object in a bucket. A server that is away, or a bucket that is not there yet, means waiting on. */
public final class ObjectWait {
    private final ObjectStore store;

    public ObjectWait(ObjectStore store) {
        this.store = store;
    }

    public Outcome look(TaskContext context) {
        ObjectPath wanted = ObjectPath.of(context);
        String why = "";
        try {
            Optional<FileStatus> found = find(wanted, context);
            if (found.isPresent()) {
                ObjectPath object = new ObjectPath(
                        wanted.bucket(), wanted.folder(), found.get().getPath().getName());
                context.log("Found " + object);
                context.put("path", object.toString());
                context.put("size", String.valueOf(found.get().getLen()));
                return Outcome.success();
            }
        } catch (SourceException e) {
            return Outcome.fail(String.valueOf(e.getMessage()));
        } catch (AccessDeniedException e) {
            return Outcome.fail("cannot read " + wanted + ": " + SourceException.reason(e));
        } catch (UnknownStoreException e) {
            why = "; there is no bucket " + wanted.bucket();
        } catch (IOException e) {
            why = "; the last look failed: " + SourceException.reason(e);
        }
        return Outcome.waitFor(PokeInterval.of(context.task(), PokeInterval.REMOTE), "waiting for " + wanted + why);
    }

    private Optional<FileStatus> find(ObjectPath wanted, TaskContext context) throws IOException, SourceException {
        String connection =
                context.task().get("connection").optional(YamlNode::text).orElse(null);
        if (connection == null) {
            Path folder = new Path(store.location(wanted.bucket(), wanted.folder()));
            return find(store.fileSystem(folder), folder, wanted.name());
        }
        Path folder = new Path("s3a://" + wanted.bucket() + "/" + wanted.folder());
        Configuration other = OtherS3Server.configure(
                store.hadoop(),
                wanted.bucket(),
                connection,
                context.connection(connection).strip());
        // The next look is the retry, and this one holds a slot for as long as it takes.
        other.setInt("fs.s3a.attempts.maximum", 1);
        other.setInt("fs.s3a.retry.limit", 1);
        try (FileSystem files = FileSystem.newInstance(folder.toUri(), other)) {
            return find(files, folder, wanted.name());
        }
    }

    /** Hadoop's own globbing cannot take a name with a colon, which is any name with a time in it. */
    private static Optional<FileStatus> find(FileSystem files, Path folder, String name) throws IOException {
        GlobPattern glob = new GlobPattern(name);
        try {
            Stream<FileStatus> found = glob.hasWildcard()
                    ? Stream.of(files.listStatus(folder))
                            .filter(file -> glob.matches(file.getPath().getName()))
                    : Stream.of(files.getFileStatus(new Path(folder, "./" + name)));
            return found.filter(FileStatus::isFile)
                    .min(Comparator.comparing(file -> file.getPath().getName()));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }
}
