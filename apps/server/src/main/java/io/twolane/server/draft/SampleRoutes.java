package io.twolane.server.draft;

import io.twolane.feed.Feed;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.feed.FileNames;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.file.Samples;
import java.io.IOException;
import java.util.UUID;

/** The steps of "New feed". A sample waits in PostgreSQL, so each step may reach another server. */
public final class SampleRoutes {
    /** @param morePages whether it is the first page of an answer that links to a next */
    record StoredSample(String id, String name, long size, boolean morePages) {
        static StoredSample of(Samples.Sample sample, boolean morePages) {
            return new StoredSample(sample.id().toString(), sample.name(), sample.size(), morePages);
        }
    }

    private final Samples samples;
    private final SampleFetcher fetcher;
    private final SampleDrafter drafter;
    private final FeedResolver feeds;
    private final long maxBytes;

    public SampleRoutes(Samples samples, SampleFetcher fetcher, FeedResolver feeds, long maxBytes) {
        this.samples = samples;
        this.fetcher = fetcher;
        this.drafter = new SampleDrafter(samples);
        this.feeds = feeds;
        this.maxBytes = maxBytes;
    }

    public void register(Routes routes) {
        routes.put("/api/console/samples/files/{name}", Role.ADMIN, "Store a file to draft a feed from.")
                .accepts("application/octet-stream")
                .audit("sample.upload")
                .status(201)
                .json(StoredSample.class, this::upload);
        routes.post("/api/console/samples", Role.ADMIN, "Store what an address answers, to draft a feed from.")
                .field("address", Parameter.Type.STRING, "A URL on a server of saving.allow, or connection:NAME.")
                .audit("sample.fetch")
                .status(201)
                .json(StoredSample.class, request -> fetcher.fetch(request, samples, maxBytes));
        routes.post("/api/console/samples/{id}/draft", Role.ADMIN, "Draft a feed, and show how it reads the sample.")
                .accepts("application/json")
                .unaudited()
                .json(DraftAnswer.class, request -> drafter.draft(sample(request), request.body(DraftBody.class)));
        routes.post("/api/console/samples/{id}/load/{feed}", Role.ADMIN, "Load the sample as a history file of a feed.")
                .audit("file.upload")
                .status(202)
                .json(FeedResolver.Run.class, this::load);
        routes.delete("/api/console/samples/{id}", Role.ADMIN, "Drop a sample.")
                .unaudited()
                .empty(request -> samples.drop(sample(request)));
    }

    private StoredSample upload(Request request) throws IOException {
        Samples.Sample sample = samples.put(FileNames.of(request), request.stream(maxBytes));
        request.audit("bytes", sample.size());
        return StoredSample.of(sample, false);
    }

    private FeedResolver.Run load(Request request) {
        Samples.Sample sample = sample(request);
        Feed feed = feeds.of(request);
        if (!samples.offer(sample, feed.name())) {
            throw gone();
        }
        request.audit("name", sample.name());
        request.audit("bytes", sample.size());
        return feeds.loadFiles(request, feed);
    }

    private Samples.Sample sample(Request request) {
        String id = request.path("id");
        if (!id.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
            throw gone();
        }
        return samples.find(UUID.fromString(id)).orElseThrow(SampleRoutes::gone);
    }

    private static ApiException gone() {
        return ApiException.notFound("there is no such sample; one is kept until it is loaded, and for a day at most");
    }
}
