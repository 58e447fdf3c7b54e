package io.twolane.server.source;

import io.twolane.feed.Feed;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import io.twolane.serving.declaration.SourceState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a caller believes to be in force, by the headers {@code If-Match} and {@code If-None-Match}. */
record Precondition(@Nullable String ifMatch, @Nullable String ifNoneMatch) {
    static Precondition of(Request request) {
        return new Precondition(
                request.context().header("If-Match"), request.context().header("If-None-Match"));
    }

    void require(SourceState state) {
        String name = state.name();
        String revision = state.inForce() == null
                ? null
                : Feed.parse(state.file(), state.inForce()).fingerprint();
        if (ifMatch != null && (revision == null || !names(ifMatch, revision))) {
            throw new ApiException(
                    412,
                    "the feed '" + name + "' has been " + (revision == null ? "removed" : "changed")
                            + " since you read it, so nothing was saved");
        }
        if (ifNoneMatch == null) {
            return;
        }
        if (revision != null && names(ifNoneMatch, revision)) {
            throw new ApiException(412, "there is a feed '" + name + "' already; choose another name");
        }
        if (revision == null && (state.stored() || state.fileSource() != null)) {
            throw new ApiException(
                    412,
                    "the name '" + name + "' is taken by "
                            + (state.stored() ? "the data of an earlier feed" : state.file()) + "; choose another");
        }
    }

    /** A proxy that compresses an answer makes its tag weak, though the text is the same. */
    private static boolean names(String header, String revision) {
        return Arrays.stream(header.split(","))
                .map(tag -> tag.strip().replaceFirst("^W/", "").replace("\"", ""))
                .anyMatch(tag -> tag.equals("*") || tag.equals(revision));
    }
}
