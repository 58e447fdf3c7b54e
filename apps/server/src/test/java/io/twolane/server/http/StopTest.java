package io.twolane.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.twolane.config.Settings;
import io.twolane.server.TestClient;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class StopTest {
    @Test
    void aRequestUnderWayIsAnsweredAndNewOnesAreTurnedAway() {
        CompletableFuture<String> entered = new CompletableFuture<>();
        CompletableFuture<String> answer = new CompletableFuture<>();
        Routes routes = new Routes();
        routes.get("/slow", Role.ANYONE, "Wait.").json(String.class, request -> {
            entered.complete("");
            return answer.join();
        });
        Listeners listeners = new Listeners(Settings.of(Map.of("TWOLANE_HTTP_PORT", "0")));
        HttpServer server = new HttpServer(routes, request -> Caller.ANONYMOUS, entry -> {}, listeners);
        TestClient client = new TestClient(server.start(), Map.of());
        Executor aside = task -> new Thread(task).start();
        CompletableFuture<TestClient.Reply> slow = CompletableFuture.supplyAsync(() -> client.get("/slow"), aside);
        entered.join();

        CompletableFuture<Void> stopped = CompletableFuture.runAsync(server::close, aside);
        await().until(() -> client.get("/other").status() == 503);
        answer.complete("done");

        assertThat(slow.join().text()).isEqualTo("\"done\"");
        stopped.join();
    }
}
