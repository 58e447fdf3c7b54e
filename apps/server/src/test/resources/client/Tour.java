import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

/** Uses the API through the client that OpenApiIT has just generated, and is compiled together with it. */
public final class Tour {
    private Tour() {}

    public static void run(int port, String password, Path folder) throws Exception {
        ApiClient client = new ApiClient().setBasePath("http://127.0.0.1:" + port);
        PostAuthTokenRequest credentials = new PostAuthTokenRequest().username("operator").password(password);
        client.setBearerToken(new AuthApi(client).postAuthToken(credentials).getAccessToken());

        assertThat(new MeApi(client).getApiMe().getRole()).isEqualTo(Caller.RoleEnum.OPERATOR);
        assertThat(new MetricsApi(client).getMetrics()).contains("twolane_up");
        feed(new FeedsApi(client), folder);
        dag(new DagsApi(client));
    }

    private static void feed(FeedsApi feeds, Path folder) throws Exception {
        assertThat(feeds.getApiFeeds().getRows().get(0).getViews().get(0).getGrains().get(0).getSeconds())
                .isEqualTo(3600);

        ViewPage page = withDefaults(feeds, "getApiFeedsFeedViewsView", "counters", "flow");
        assertThat(page.getRows()).containsExactly(Map.of("time", "2026-01-05T08:00:00Z", "site", "Quay", "bikes", 12));
        assertThat(page.getNext()).isNull();

        AlertPage matches = withDefaults(feeds, "getApiFeedsFeedAlerts", "counters");
        assertThat(matches.getRows().get(0).getTime()).isEqualTo(OffsetDateTime.parse("2026-01-05T08:00Z"));

        Path file = Files.writeString(folder.resolve("monday.csv"), "site,timestamp,bikes\nQuay,2026-01-05,3\n");
        FileStored stored = withDefaults(feeds, "putApiFeedsFeedFilesName", "counters", "monday.csv", file.toFile());
        assertThat(stored.getSize()).isEqualTo(Files.size(file));

        assertThatThrownBy(() -> feeds.getApiFeedsFeedVerificationsRun("counters", "never"))
                .isInstanceOfSatisfying(ApiException.class, error -> assertThat(error.getCode()).isEqualTo(404));
    }

    private static void dag(DagsApi dags) throws Exception {
        DagRunResponse run = dags.postApiV2DagsDagIdDagRuns(
                "tidy", new PostApiV2DagsDagIdDagRunsRequest().dagRunId("tour").conf(Map.of("deep", true)));
        assertThat(run.getConf()).isEqualTo(Map.of("deep", true));
        assertThat(run.getLogicalDate()).isNull();

        TaskInstanceCollection dry = dags.postApiV2DagsDagIdClearTaskInstances(
                "tidy", new PostApiV2DagsDagIdClearTaskInstancesRequest().dagRunId("tour").onlyFailed(false));
        assertThat(dry.getTaskInstances()).extracting(TaskInstanceResponse::getTaskId).containsExactly("sweep");

        DagRunCollection listed = dags.postApiV2DagsDagIdDagRunsList(
                "~", new PostApiV2DagsDagIdDagRunsListRequest().dagIds(List.of("tidy")));
        assertThat(listed.getTotalEntries()).isEqualTo(2);
    }

    /** The client takes each optional parameter by position, so a route's next one would break a plain call. */
    @SuppressWarnings("unchecked")
    private static <T> T withDefaults(Object api, String operation, Object... required) throws Exception {
        Method shortest = Arrays.stream(api.getClass().getMethods())
                .filter(method -> method.getName().equals(operation))
                .min((one, other) -> one.getParameterCount() - other.getParameterCount())
                .orElseThrow();
        Object[] arguments = new Object[shortest.getParameterCount()];
        for (int i = 0; i < required.length; i++) {
            // The path's values come first, and a body last.
            arguments[required[i] instanceof String ? i : arguments.length - 1] = required[i];
        }
        return (T) shortest.invoke(api, arguments);
    }
}
