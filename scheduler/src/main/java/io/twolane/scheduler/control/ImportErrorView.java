package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.ImportError;
import java.time.Instant;

/** A fault in a file, and since when it has been there. */
public record ImportErrorView(long id, ImportError error, Instant seenAt) {}
