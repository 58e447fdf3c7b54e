package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.e2e.harness.Dags;
import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Stack;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What someone on call does on a DAG's own page. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
class DagPageIT {
    private static final String FAULTY = "a_name_that_is_much_too_long_for_a_narrow_box";
    private static final String LARGE = """
            dag_id: page_large
            tasks:
              early: {tasks: {%s}}
              late:
                after: [early]
                tasks: {%s, %s: {type: shell, command: sh page_large.sh}}
            """.formatted(noops(150), noops(49), FAULTY);
    private static final String SCRIPT = """
            seq -f 'row %g read' 1 1500
            printf '\\033[31mERROR\\033[0m <b>no route</b>\\n'
            seq -f 'row %g left' 1 1500
            exit 3
            """;
    private static final String MAPPED = """
            dag_id: page_mapped
            tasks:
              each:
                type: shell
                for_each: [a, b, c, d, e, f, g, h, i, j, k, l]
                command: 'echo "site $TWOLANE_ITEM"; test "$TWOLANE_ITEM" != l -o -e page_mapped_ready'
            """;
    private static final String DAILY = """
            dag_id: page_daily
            schedule: "0 0 * * *"
            timezone: Europe/Paris
            paused: true
            owner: data-team
            doc_md: "## Runbook\\n**Call** <img src=x> [us](javascript:alert(1)), or see [pools](/pools)."
            params: {city: Paris, days: 7}
            param_types: {city: {choices: [Paris, Lyon]}, days: {type: integer, max: 31}}
            tasks: {only: {type: noop}}
            """;

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static Stack stack;

    @BeforeAll
    static void start() {
        stack = Stack.shared();
        stack.write("dags/page_large.sh", SCRIPT);
        stack.addDag("page_large", LARGE);
        stack.addDag("page_mapped", MAPPED);
        stack.addDag("page_daily", DAILY);
        List.of("page_large", "page_mapped")
                .forEach(dag -> stack.dags().await(dag, stack.dags().trigger(dag, "{}"), "failed"));
        BROWSER.signIn("admin");
    }

    @Test
    void theGridAndTheGraphOpenAtTheFailureAndShareTheirFolds() {
        BROWSER.open("/dags/page_large");
        seesWithin(".viewport", ".target th", FAULTY);
        assertThat(BROWSER.texts(".grid [aria-expanded=false]")).containsExactly("early 150 tasks");

        BROWSER.click(".tabs", "Graph");
        seesWithin(".viewport", "a.node.bad strong", FAULTY);
        BROWSER.click(".task-tools", "Fit");
        seesWithin(".viewport", ".node[aria-expanded=false]", "early");

        BROWSER.type("[aria-label='Search tasks']", "early.t149");
        seesWithin(".viewport", "a.node.found", "t149");
        BROWSER.click(".tabs", "Grid");
        BROWSER.eventually(
                "the rows that match",
                () -> assertThat(BROWSER.texts(".grid tbody th")).containsExactly("early 150 tasks", "t149"));
    }

    @Test
    void anEdgeThatPassesAboveEveryTaskIsDrawnWhole() {
        Stack.shared().addDag("page_bypass", """
                tasks:
                  load: {type: noop}
                  views: {type: noop, after: [load]}
                  reports: {type: noop, after: [views]}
                  upkeep: {type: noop, after: [views]}
                  done: {type: noop, after: [load, reports, upkeep]}
                """);
        BROWSER.open("/dags/page_bypass?tab=graph");
        BROWSER.sees(".viewport .node strong", "done");

        assertThat(BROWSER.driver().executeScript("""
                const path = document.querySelector(".viewport svg[width] > path[d^=M][d*=C]");
                const { y, height } = path.getBBox();
                return y > 1 && y + height < path.ownerSVGElement.height.baseVal.value - 1;
                """)).isEqualTo(true);
    }

    @Test
    void aLogIsSearchedAndLeadsToItsFirstErrorWhichStaysText() {
        BROWSER.open("/dags/page_large?task=late." + FAULTY);
        seesWithin(".log", ".line:last-child", "ended as failed");

        BROWSER.click(".log-tools", "First error");
        seesWithin(".log", "[aria-current] samp", "ERROR <b>no route</b>");
        assertThat(BROWSER.all(".log [aria-current] samp span").get(0).getCssValue("color"))
                .contains("255, 129, 120");
        assertThat(BROWSER.all(".log [aria-current] time").get(0).getDomAttribute("data-clock"))
                .matches("\\d\\d:\\d\\d:\\d\\d");

        BROWSER.type("[aria-label='Search the log']", "ROW 12 ");
        BROWSER.sees(".log-tools", "1 of 2 lines");
        seesWithin(".log", "[aria-current] samp", "row 12 read");
        BROWSER.click("[aria-label='Next match']");
        seesWithin(".log", "[aria-current] samp", "row 12 left");
    }

    @Test
    void oneItemOfAMappedTaskIsFoundReadAndCleared() {
        BROWSER.open("/dags/page_mapped?task=each");
        BROWSER.sees("[aria-label=Task]", "All\n12", "Success\n11", "Failed\n1", "1–10 of 12");
        BROWSER.click("[aria-label='Which items']", "Failed");
        BROWSER.click("[aria-label=Task] tbody", "11 l");
        BROWSER.sees(".log", "site l");

        stack.write("dags/page_mapped_ready", "");
        BROWSER.click("[aria-label=Task]", "Clear");
        BROWSER.sees("dialog .preview", "1 task", "each [11]");
        BROWSER.click("dialog", "Clear and run again");
        BROWSER.sees("[aria-label=Attempts]", "Attempt 2");
        BROWSER.click("[aria-label=Task]", "Item of the task");
        BROWSER.sees("[aria-label='Which items']", "Success\n12");
    }

    @Test
    void theGridLabelsABackfillsRunsWithTheDatesThatItListed() {
        BROWSER.open("/dags/page_daily");
        BROWSER.click("main", "Backfill");
        BROWSER.sees("dialog .preview", "This starts");
        List<String> days = BROWSER.texts("dialog .preview li").stream()
                .map(date -> date.replace(" Europe/Paris", ""))
                .toList();
        BROWSER.click("dialog", "Start the backfill");

        assertThat(days).isNotEmpty().allMatch(day -> day.matches("\\d{4}-\\d\\d-\\d\\d"));
        BROWSER.eventually(
                "the labels",
                () -> assertThat(BROWSER.texts(".grid .date:not(.triggered)")).isEqualTo(days));
    }

    @Test
    void aTriggerSendsTheChoiceThatWasMadeAndDocsStayText() {
        BROWSER.open("/dags/page_daily?tab=docs");
        BROWSER.sees("main", "data-team");
        BROWSER.sees(".markdown", "Runbook", "Call <img src=x> us, or see pools.");
        assertThat(BROWSER.texts(".markdown :is(a, img, strong)")).containsExactly("Call", "pools");

        BROWSER.click("main", "Trigger");
        BROWSER.type("[name='param.city']", "Lyon");
        BROWSER.click("dialog", "Trigger");
        BROWSER.sees("[aria-label=Run]", "Lyon");
        JsonNode runs = stack.api()
                .get(Dags.path("page_daily") + "/dagRuns?run_type=manual")
                .json();
        assertThat(runs.at("/dag_runs/0/conf")).hasToString("{\"city\":\"Lyon\"}");
    }

    /** Being on the page is not enough in a box that scrolls: the whole text must be in sight. */
    private static void seesWithin(String box, String place, String text) {
        BROWSER.eventually(
                place,
                () -> assertThat((String) BROWSER.driver().executeScript("""
                const box = document.querySelector(arguments[0]);
                const element = box?.querySelector(arguments[1]);
                if (!element || element.scrollWidth > element.clientWidth) return "";
                const [outer, inner] = [box, element].map((each) => each.getBoundingClientRect());
                // A box scrolls by whole pixels.
                const isInside = inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1
                    && inner.left >= outer.left - 1 && inner.right <= outer.right + 1;
                return isInside ? element.textContent : "";""", box, place))
                        .contains(text));
    }

    private static String noops(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> "t" + n + ": {type: noop}")
                .collect(Collectors.joining(", "));
    }
}
