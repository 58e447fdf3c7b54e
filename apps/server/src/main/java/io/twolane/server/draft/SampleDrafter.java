package io.twolane.server.draft;

import io.twolane.config.ConfigException;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.feeddags.source.SampleAddress;
import io.twolane.ingestion.draft.FeedDraft;
import io.twolane.ingestion.draft.SamplePreview;
import io.twolane.ingestion.draft.Wording;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.ingestion.file.LocalFile;
import io.twolane.server.http.ApiException;
import io.twolane.serving.file.Samples;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Drafts from a stored sample, on a copy in a temporary file. */
final class SampleDrafter {
    private static final long WAIT_SECONDS = 60;

    private final Samples samples;

    /** A draft holds many rows of its sample, and the server's heap is small. */
    private final Semaphore turn = new Semaphore(1, true);

    SampleDrafter(Samples samples) {
        this.samples = samples;
    }

    DraftAnswer draft(Samples.Sample sample, DraftBody body) throws IOException {
        Path copy = Files.createTempFile("twolane-", ".sample");
        try {
            if (!turn.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS)) {
                throw new ApiException(429, "the server is drafting from another large file; try again");
            }
            try {
                return read(sample, copy, body);
            } finally {
                turn.release();
            }
        } catch (FileRefusedException e) {
            Wording wording = body.source() == null ? Wording.FORM : Wording.COMMAND;
            throw new ApiException(400, "the file is refused: " + wording.of(String.valueOf(e.getMessage())));
        } catch (ConfigException e) {
            // A draft's own text has not been shown, so a line of it would mean nothing.
            throw ApiException.atLine(body.source() == null ? 0 : e.place().line(), e.reason());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ApiException(503, "the server is stopping");
        } finally {
            Files.delete(copy);
        }
    }

    private DraftAnswer read(Samples.Sample sample, Path copy, DraftBody body)
            throws IOException, FileRefusedException {
        try (OutputStream out = Files.newOutputStream(copy)) {
            samples.copy(sample, out);
        }
        String name = body.poll() == null ? sample.name() : SampleAddress.BODY_NAME;
        FileContent content = new LocalFile(copy.toString(), name, sample.size());
        if (body.source() != null) {
            Feed feed = Feed.parse(Objects.requireNonNullElse(body.name(), "feed") + ".yaml", body.source());
            return DraftAnswer.of(feed, SamplePreview.of(feed, content));
        }
        FeedDraft draft = body.poll() == null
                ? FeedDraft.of(body.request(), content, Instant.now())
                : polled(body.poll(), body, copy, content);
        return DraftAnswer.of(draft, SamplePreview.of(draft, content));
    }

    /** The address only becomes text of the draft here. Saving that is what checks it. */
    private static FeedDraft polled(String given, DraftBody body, Path copy, FileContent content)
            throws IOException, FileRefusedException {
        if (content.size() > SampleFetcher.MAX_PAGE_BYTES) {
            throw new FileRefusedException("it is too large to poll; load it once");
        }
        SampleAddress address =
                new SampleAddress(given, body.every() == null ? Map.of() : Map.of("every", Json.write(body.every())));
        List<String> paging =
                address.followPages(Files.readAllBytes(copy)).stream().toList();
        return FeedDraft.of(body.request().withStream(address.stream()), content, Instant.now())
                .withNotes(paging, address.exposedSecrets());
    }
}
