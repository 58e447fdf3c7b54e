package io.twolane.server.draft;

import io.twolane.config.ConfigException;
import io.twolane.feeddags.saving.SavingPolicy;
import io.twolane.feeddags.source.NextLinks;
import io.twolane.feeddags.source.SampleAddress;
import io.twolane.feeddags.source.SourceAnswer;
import io.twolane.feeddags.source.SourceException;
import io.twolane.feeddags.source.SourceSecrets;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.feed.FileNames;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import io.twolane.serving.file.Samples;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fetches a sample, but only from an address that a saved feed could name. */
public final class SampleFetcher {
    /** An answer up to this size is held in memory, to look for a link to its next page. */
    static final long MAX_PAGE_BYTES = 32L << 20;

    private static final String UNNAMED = "download";

    record Address(@Nullable String address) {}

    private final Supplier<SavingPolicy> policies;
    private final SecretResolver resolver;

    public SampleFetcher(Supplier<SavingPolicy> policies, SecretResolver resolver) {
        this.policies = policies;
        this.resolver = resolver;
    }

    SampleRoutes.StoredSample fetch(Request request, Samples samples, long maxBytes) throws IOException {
        String given = Objects.requireNonNullElse(request.body(Address.class).address(), "")
                .strip();
        SourceSecrets secrets = new SourceSecrets(resolver);
        try (SourceAnswer answer = allowed(given, maxBytes).ask(secrets)) {
            answer.requireData();
            request.audit("server", answer.server());
            try (InputStream body = Files.newInputStream(answer.body())) {
                return SampleRoutes.StoredSample.of(samples.put(fileName(given), body), hasMorePages(answer));
            }
        } catch (ConfigException e) {
            throw ApiException.invalid(e.reason(), "body", "address");
        } catch (SourceException e) {
            throw ApiException.invalid(secrets.mask(String.valueOf(e.getMessage())), "body", "address");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ApiException(503, "the server is stopping");
        }
    }

    private SampleAddress allowed(String given, long maxBytes) {
        if (!SampleAddress.isAddress(given)) {
            throw ApiException.invalid(
                    "the address must start with http://, https:// or connection:", "body", "address");
        }
        SavingPolicy policy = policies.get();
        if (!policy.enabled()) {
            throw new ApiException(403, "saving feeds is turned off, so no address is asked");
        }
        long megabytes = Math.max(1, Math.min(maxBytes >> 20, 99_999));
        SampleAddress address = new SampleAddress(given, Map.of("timeout", "10m", "max_size", megabytes + "MB"));
        policy.checkWebSource(address.section());
        return address;
    }

    private static boolean hasMorePages(SourceAnswer answer) throws IOException {
        return answer.download().header("Link").flatMap(NextLinks::inHeader).isPresent()
                || (Files.size(answer.body()) <= MAX_PAGE_BYTES
                        && SampleAddress.nextLink(Files.readAllBytes(answer.body()))
                                .isPresent());
    }

    /** From the address as it was typed, since a connection's URL or a redirect's may hold a secret. */
    private static String fileName(String given) {
        String name = given.replaceFirst("[?#].*", "")
                .replaceFirst("^(https?://[^/]*|connection:)", "")
                .replaceFirst(".*/", "");
        return FileNames.fault(name).isEmpty() ? name : UNNAMED;
    }
}
