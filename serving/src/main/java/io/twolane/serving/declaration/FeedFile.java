package io.twolane.serving.declaration;

import org.jspecify.annotations.Nullable;

/**
 * A file of {@code feeds/}.
 *
 * @param checked whether a worker has looked at this text
 * @param error why it was not adopted
 */
public record FeedFile(
        String file,
        String source,
        boolean checked,
        int errorLine,
        @Nullable String error) {}
