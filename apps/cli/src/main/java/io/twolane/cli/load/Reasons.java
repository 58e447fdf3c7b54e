package io.twolane.cli.load;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.Output;
import io.twolane.cli.api.Table;
import java.util.List;

/** The commonest reasons among a feed's rejects. */
final class Reasons {
    private static final int MOST = 10;

    private Reasons() {}

    static void show(ApiClient api, String feed, Output output) {
        List<JsonNode> reasons = api.poll(ApiClient.path("/api/feeds/%s/rejects/reasons", feed))
                .path("rows")
                .valueStream()
                .limit(MOST)
                .toList();
        output.line("");
        new Table()
                .count("REJECTS", "count")
                .text("COMMONEST REASONS IN THE FEED", "kind")
                .lines(reasons)
                .forEach(output::line);
    }
}
