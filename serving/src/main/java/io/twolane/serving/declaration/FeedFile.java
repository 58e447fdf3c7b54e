package io.twolane.serving.declaration;

import org.jspecify.annotations.Nullable;

/**
 * A file of {@code feeds/}.
 *
 * @param saved whether the text is a saved version, which stands in for the file
 * @param checked whether a worker has looked at this text
 * @param error why it was not adopted
 */
public record FeedFile(
        String file,
        String source,
        boolean saved,
        boolean checked,
        int errorLine,
        @Nullable String error) {}
