package io.twolane.worker.source;

import io.twolane.feed.Feed;
import io.twolane.feed.source.FolderSource;
import io.twolane.feed.source.SourceKind;
import io.twolane.feeddags.source.SourceException;
import io.twolane.feeddags.source.SourceSecrets;
import io.twolane.lake.store.ObjectStore;
import io.twolane.serving.file.HistoryFolder;
import io.twolane.serving.file.UploadBatch;
import io.twolane.serving.file.Uploads;
import io.twolane.serving.source.SourceMarks;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.s3a.UnknownStoreException;

/** Stores the new and changed files of a folder in a bucket as uploads. It only ever reads the folder. */
final class BucketFolder {
    // A failure throws away at most one batch.
    private static final int BATCH_FILES = 500;
    private static final long BATCH_BYTES = 256L << 20;

    private final Feed feed;
    private final FolderSource source;
    private final Uploads uploads;
    private final SourceMarks marks;
    private final Consumer<String> log;
    private int stored;

    BucketFolder(Feed feed, FolderSource source, Uploads uploads, SourceMarks marks, Consumer<String> log) {
        this.feed = feed;
        this.source = source;
        this.uploads = uploads;
        this.marks = marks;
        this.log = log;
    }

    void run(ObjectStore store, SourceSecrets secrets) throws SourceException {
        String connection = source.connection();
        try {
            if (connection == null) {
                Path folder = new Path(store.location(source.bucket(), source.prefix()));
                take(store.fileSystem(folder), folder);
            } else {
                Path folder = new Path(source.toString());
                Configuration other = OtherS3Server.configure(
                        store.hadoop(), source.bucket(), connection, secrets.connection(connection));
                try (FileSystem files = FileSystem.newInstance(folder.toUri(), other)) {
                    take(files, folder);
                }
            }
        } catch (UnknownStoreException e) {
            throw new SourceException("there is no bucket " + source.bucket());
        } catch (IOException e) {
            throw new SourceException("cannot read " + source + ": " + SourceException.reason(e));
        }
    }

    /** How many files it has stored. */
    int stored() {
        return stored;
    }

    private void take(FileSystem files, Path folder) throws IOException {
        Map<String, String> stamps = marks.stamps(feed.name(), SourceKind.FOLDER);
        SortedMap<String, FileStatus> listed = list(files, folder);
        // Of two rows with one identity the later one wins, so files are stored in the order in which they came.
        Deque<Map.Entry<String, FileStatus>> due = listed.entrySet().stream()
                .filter(file -> !stamp(file.getValue()).equals(stamps.get(file.getKey())))
                .sorted(Comparator.comparingLong(file -> file.getValue().getModificationTime()))
                .collect(Collectors.toCollection(ArrayDeque::new));
        log.accept(source + " has " + listed.size() + " file(s), of which " + due.size() + " are new or changed");
        while (!due.isEmpty()) {
            storeBatch(files, due);
        }
    }

    private void storeBatch(FileSystem files, Deque<Map.Entry<String, FileStatus>> due) throws IOException {
        Map<String, String> stamps = new HashMap<>();
        try (UploadBatch batch = uploads.begin(feed.name())) {
            long bytes = 0;
            while (!due.isEmpty() && stamps.size() < BATCH_FILES && bytes < BATCH_BYTES) {
                Map.Entry<String, FileStatus> file = due.remove();
                try (InputStream content = files.open(file.getValue().getPath())) {
                    bytes += batch.add(file.getKey(), content);
                    stamps.put(file.getKey(), stamp(file.getValue()));
                } catch (FileNotFoundException e) {
                    // Part of it may be in the batch, under the number that the next file would get.
                    log.accept(file.getKey() + " was removed before it could be read");
                    break;
                }
            }
            batch.offer();
        }
        marks.stamp(feed.name(), SourceKind.FOLDER, stamps);
        stored += stamps.size();
    }

    /** By name, which is the path below the folder. */
    private SortedMap<String, FileStatus> list(FileSystem files, Path folder) throws IOException {
        String root = files.makeQualified(folder).toUri().getPath().replaceFirst("/?$", "/");
        SortedMap<String, FileStatus> listed = new TreeMap<>();
        try {
            RemoteIterator<LocatedFileStatus> found =
                    files.listFiles(folder, feed.history().takesBucketSubfolders());
            while (found.hasNext()) {
                FileStatus file = found.next();
                String path = file.getPath().toUri().getPath();
                if (!path.startsWith(root)) {
                    throw new IOException("it is a file, not a folder");
                }
                listed.put(path.substring(root.length()), file);
            }
        } catch (FileNotFoundException e) {
            // In a bucket, a folder exists only while something is in it.
            return new TreeMap<>();
        }
        listed.keySet().removeIf(name -> HistoryFolder.isPassedOver(name) || name.matches("(.*/)?_SUCCESS"));
        return listed;
    }

    private static String stamp(FileStatus file) {
        String etag = file instanceof EtagSource tagged ? tagged.getEtag() : null;
        return file.getLen() + "@" + (etag == null || etag.isEmpty() ? file.getModificationTime() : etag);
    }
}
