package io.twolane.server.feed;

import io.twolane.config.Home;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.file.FileState;
import io.twolane.serving.file.HistoryFile;
import io.twolane.serving.file.HistoryFolder;
import io.twolane.serving.file.UploadBatch;
import io.twolane.serving.ledger.Conflicts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** A feed's history files. */
public final class FileRoutes {
    private static final String RUN = "batch.run";

    record Stored(String name, String state, long size) {}

    private final FeedResolver feeds;
    private final ServingStores serving;
    private final Home home;
    private final long maxBytes;

    public FileRoutes(FeedResolver feeds, ServingStores serving, Home home, long maxBytes) {
        this.feeds = feeds;
        this.serving = serving;
        this.home = home;
        this.maxBytes = maxBytes;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/files", Role.VIEWER, "List the history files, each with its state.")
                .rows(
                        FileRow.class,
                        request -> List.copyOf(rows(feeds.of(request)).values()));
        routes.put("/api/feeds/{feed}/files/{name}", Role.OPERATOR, "Store a history file for the next batch run.")
                .query(RUN, Parameter.Type.BOOLEAN, "true to queue that run, unless one is queued already.")
                .accepts("application/octet-stream")
                .audit("file.upload")
                .status(201)
                .json(Stored.class, this::upload);
        routes.post(
                        "/api/feeds/{feed}/files",
                        Role.OPERATOR,
                        "Store each file of a ZIP archive for the next batch run.")
                .accepts("application/zip")
                .audit("file.upload")
                .status(201)
                .rows(Stored.class, this::uploadArchive);
        routes.delete("/api/feeds/{feed}/files/{name}", Role.OPERATOR, "Start a batch run that removes a file's rows.")
                .audit("file.retract")
                .status(202)
                .json(FeedResolver.Run.class, this::retract);
    }

    private Stored upload(Request request) throws IOException {
        Feed feed = feeds.of(request);
        String name = FileNames.of(request);
        boolean run = request.query().flag(RUN).orElse(false);
        long size = serving.uploads().put(feed.name(), name, request.stream(maxBytes));
        request.audit("bytes", size);
        if (run) {
            feeds.loadFiles(request, feed);
        }
        return new Stored(name, "waiting", size);
    }

    private List<Stored> uploadArchive(Request request) throws IOException {
        try (UploadBatch batch = serving.uploads().begin(feeds.of(request).name())) {
            Map<String, Long> sizes = ZipUpload.store(request.stream(maxBytes), batch, maxBytes);
            request.audit("files", sizes.keySet());
            request.audit(
                    "bytes", sizes.values().stream().mapToLong(Long::longValue).sum());
            return sizes.entrySet().stream()
                    .map(file -> new Stored(file.getKey(), "waiting", file.getValue()))
                    .toList();
        }
    }

    private FeedResolver.Run retract(Request request) throws IOException {
        Feed feed = feeds.of(request);
        String name = request.path("name");
        if (serving.files().retract(feed.name(), name)) {
            return feeds.runBatch(request, feed, Json.MAPPER.createObjectNode());
        }
        FileRow row = rows(feed).get(name);
        if (row != null && row.state().equals("waiting")) {
            throw ApiException.conflict(
                    "'" + name + "' has no rows yet; to keep it out, remove it from history/" + feed.name() + "/");
        }
        throw ApiException.notFound("the feed '" + feed.name() + "' holds no file '" + name + "'");
    }

    private SortedMap<String, FileRow> rows(Feed feed) throws IOException {
        SortedMap<String, FileRow> rows = new TreeMap<>();
        Map<String, HistoryFile> known = new HashMap<>();
        Map<Long, Conflicts.OfFile> conflicts = serving.conflicts().byLoad(feed.name());
        for (HistoryFile file : serving.files().list(feed.name())) {
            known.put(file.name(), file);
            rows.put(file.name(), FileRow.of(file, conflicts.getOrDefault(file.load(), Conflicts.OfFile.NONE)));
        }
        for (Map.Entry<String, Path> entry : HistoryFolder.list(
                        home.history(feed.name()), feed.history().takesHomeSubfolders())
                .entrySet()) {
            waiting(entry.getKey(), entry.getValue(), known).ifPresent(row -> rows.put(row.name(), row));
        }
        return rows;
    }

    private static Optional<FileRow> waiting(String name, Path path, Map<String, HistoryFile> known)
            throws IOException {
        try {
            long size = Files.size(path);
            Instant modified = Files.getLastModifiedTime(path).toInstant();
            HistoryFile file = known.getOrDefault(name, HistoryFile.unseen(name, size, modified));
            boolean requested = file.upload() != null || file.state() == FileState.RETRACTING;
            return requested || HistoryFile.stamp(path).equals(file.folderStamp())
                    ? Optional.empty()
                    : Optional.of(FileRow.waiting(file, size, modified));
        } catch (NoSuchFileException e) {
            // It was moved away after the folder was listed.
            return Optional.empty();
        }
    }
}
