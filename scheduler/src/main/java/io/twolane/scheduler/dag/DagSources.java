package io.twolane.scheduler.dag;

import io.twolane.config.ConfigException;
import java.util.List;
import java.util.stream.Stream;

/** DAG texts, and the faults of files that gave none. The DAGs last loaded from a faulty file keep running. */
public record DagSources(List<DagSource> sources, List<ImportError> errors) {
    public static final DagSources NONE = new DagSources(List.of(), List.of());

    public DagSources {
        sources = List.copyOf(sources);
        errors = List.copyOf(errors);
    }

    public static DagSources of(List<DagSource> sources, List<ConfigException> faults) {
        return new DagSources(sources, faults.stream().map(ImportError::of).toList());
    }

    public DagSources and(DagSources other) {
        return new DagSources(
                Stream.concat(sources.stream(), other.sources.stream()).toList(),
                Stream.concat(errors.stream(), other.errors.stream()).toList());
    }
}
