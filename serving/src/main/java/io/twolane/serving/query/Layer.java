package io.twolane.serving.query;

/** Which partials a query merges. */
public enum Layer {
    MERGED,
    BATCH,
    REALTIME
}
