package io.twolane.bench;

import io.twolane.bench.data.History;
import io.twolane.bench.data.ViewAnswer;
import io.twolane.bench.data.ViewQuestion;
import io.twolane.bench.measure.Figure;
import io.twolane.bench.measure.Timing;
import io.twolane.bench.peer.DuckDbPeer;
import io.twolane.bench.product.BenchFeed;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The requests that the traffic feed's dashboard makes for the range "All", sent as a browser sends them. */
record DashboardPage(Bench bench) {
    private static final int BROWSER_CONNECTIONS = 6;
    private static final int USUAL_WEEKS = 3;

    void run() throws Exception {
        City.Loaded city = bench.city().whole();
        DuckDbPeer duckDb = bench.city().duckDb();
        List<ViewQuestion> questions = questions(city.history());
        List<String> routes = new ArrayList<>();
        questions.forEach(question -> routes.add(city.feed().view(question.parameters())));
        routes.addAll(otherRoutes(city.feed(), city.history()));
        ExecutorService connections = Executors.newFixedThreadPool(BROWSER_CONNECTIONS);
        Timing.Timed<List<byte[]>> own;
        try {
            own = Timing.query(bench.repeats(), () -> load(connections, routes));
        } finally {
            connections.shutdownNow();
        }
        for (int i = 0; i < questions.size(); i++) {
            ViewAnswer.ofJson(own.result().get(i)).checkEquals(duckDb.answer(questions.get(i), "1h"));
        }
        Figure figure = bench.report().add("queries: the whole dashboard on All", own);
        bench.report()
                .beside(
                        figure,
                        "DuckDB on the hourly and daily rows",
                        () -> Timing.query(bench.repeats(), () -> askAll(duckDb, questions))
                                .millis());
    }

    /** The page needs its panels and the data's span before it can ask for the rest. */
    private List<byte[]> load(ExecutorService connections, List<String> routes) throws Exception {
        bench.product().fetch("/api/console/feeds/" + City.FEED);
        List<Callable<byte[]>> requests = new ArrayList<>();
        routes.forEach(route -> requests.add(() -> bench.product().fetch(route)));
        List<byte[]> answers = new ArrayList<>();
        for (Future<byte[]> answer : connections.invokeAll(requests)) {
            answers.add(answer.get());
        }
        return answers;
    }

    private static List<ViewAnswer> askAll(DuckDbPeer duckDb, List<ViewQuestion> questions) throws SQLException {
        List<ViewAnswer> answers = new ArrayList<>();
        for (ViewQuestion question : questions) {
            answers.add(duckDb.answer(question, question.grain().equals("1h") ? "1h" : "1d"));
        }
        return answers;
    }

    private static List<ViewQuestion> questions(History history) {
        Instant end = history.end();
        ViewQuestion totals = ViewQuestion.of("all").between(history.start(), end);
        ViewQuestion days = ViewQuestion.of("1d").between(history.start(), end);
        List<ViewQuestion> questions = new ArrayList<>(List.of(
                totals,
                totals.bySensor(),
                days,
                days.bySensor().only(List.of("S7", "S77", "S300", "S512", "S999")),
                ViewQuestion.of("1h").between(end.minus(Duration.ofDays(28)), end)));
        for (int weeks = 0; weeks <= USUAL_WEEKS; weeks++) {
            Instant to = end.minus(Duration.ofDays(7L * weeks));
            questions.add(ViewQuestion.of("1h").between(to.minus(Duration.ofDays(1)), to));
        }
        return questions;
    }

    /** The lanes under the charts, the tiles of the last two minutes, the exclusions and the alerts. DuckDB is spared these. */
    private static List<String> otherRoutes(BenchFeed feed, History history) {
        Instant end = history.end();
        ViewQuestion moment = ViewQuestion.of("all").between(end.minus(Duration.ofMinutes(2)), end);
        List<String> routes = new ArrayList<>(List.of(
                feed.view(moment.parameters()),
                feed.view(moment.bySensor().parameters()),
                feed.route("status"),
                feed.route("exclusions"),
                "/api/console/incidents?feed=" + City.FEED,
                feed.route("alerts/summary")));
        for (String layer : List.of("&layer=batch", "&layer=realtime")) {
            routes.add(feed.view(
                    ViewQuestion.of("1d").between(history.start(), end).parameters() + layer));
            routes.add(feed.view(ViewQuestion.of("1h")
                            .between(end.minus(Duration.ofDays(1)), end)
                            .parameters()
                    + layer));
        }
        return routes;
    }
}
