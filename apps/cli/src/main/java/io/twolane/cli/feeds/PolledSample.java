package io.twolane.cli.feeds;

import io.twolane.cli.CommandFailure;
import io.twolane.config.Home;
import io.twolane.feeddags.source.SampleAddress;
import io.twolane.feeddags.source.SourceAnswer;
import io.twolane.feeddags.source.SourceException;
import io.twolane.feeddags.source.SourceSecrets;
import io.twolane.ingestion.draft.FeedDraft;
import io.twolane.ingestion.file.BytesFile;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.scheduler.secret.SecretResolver;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;

/** Drafts a polled feed from the first page of an address. */
final class PolledSample {
    private PolledSample() {}

    static FeedDraft draft(SampleAddress address, FeedDraft.Request request, Home home)
            throws IOException, InterruptedException, FileRefusedException {
        byte[] body = download(address, home);
        List<String> paging = address.followPages(body).stream().toList();
        return FeedDraft.of(
                        request.withStream(address.stream()),
                        new BytesFile(SampleAddress.BODY_NAME, body),
                        Instant.now())
                .withNotes(paging, address.exposedSecrets());
    }

    private static byte[] download(SampleAddress address, Home home) throws IOException, InterruptedException {
        SourceSecrets secrets = new SourceSecrets(new SecretResolver(home, System.getenv()));
        try (SourceAnswer answer = address.ask(secrets)) {
            answer.requireData();
            return Files.readAllBytes(answer.body());
        } catch (SourceException e) {
            throw new CommandFailure(secrets.mask(String.valueOf(e.getMessage())), e);
        }
    }
}
