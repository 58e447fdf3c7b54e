package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.store.DagVersion;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A version of a DAG, as Airflow writes it. */
record DagVersionResponse(
        @JsonUnwrapped DagName dag,
        UUID id,
        int versionNumber,
        Instant createdAt,
        String bundleName,
        @Nullable String bundleVersion,
        @Nullable String bundleUrl) {
    /** Airflow keeps DAG files in bundles, and Twolane has only this one. */
    static final String BUNDLE = "home";

    record Collection(List<DagVersionResponse> dagVersions, long totalEntries) {}

    static DagVersionResponse of(DagVersion version) {
        String name = version.dag().id() + "/" + version.number();
        return new DagVersionResponse(
                DagName.of(version.dag().id()),
                UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)),
                version.number(),
                version.createdAt(),
                BUNDLE,
                /* bundleVersion= */ null,
                /* bundleUrl= */ null);
    }
}
