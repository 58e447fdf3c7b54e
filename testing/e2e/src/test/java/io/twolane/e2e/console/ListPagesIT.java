package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.Api;
import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Stack;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** The pages that list DAGs, runs, pools, variables and accounts. The last test ends the admin's visit. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ListPagesIT {
    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static Stack stack;

    @BeforeAll
    static void start() {
        stack = Stack.shared();
        BROWSER.signIn("admin");
    }

    @Test
    @Order(1)
    void aDagIsFoundByItsOwnerAndARunByItsState() {
        stack.addDag("lists_flaky", """
                dag_id: lists_flaky
                owner: night-shift
                params: {code: 0}
                tasks: {only: {type: shell, command: exit $TWOLANE_PARAM_CODE}}
                """);
        stack.dags().run("lists_flaky");
        String failed = stack.dags().trigger("lists_flaky", "{\"conf\": {\"code\": 3}}");

        BROWSER.click(".sidebar", "DAGs");
        BROWSER.type("[aria-label='Search DAGs']", "night-shift");
        lists("td.name > a", "lists_flaky");

        BROWSER.open("/runs?dag=lists_flaky");
        lists("tbody .badge", "Failed", "Success");
        BROWSER.click("[aria-label='Which runs']", "Failed");
        lists("tbody .badge", "Failed");
        BROWSER.click("tbody", "lists_flaky");
        BROWSER.sees("[aria-label=Run]", failed, "exit code 3");
    }

    @Test
    @Order(1)
    void aPoolIsMadeChangedAndDeleted() {
        BROWSER.open("/pools?search=lists_pool");
        BROWSER.click("main", "New pool");
        BROWSER.type("[name=name]", "lists_pool", Keys.ENTER);
        BROWSER.sees("tbody", "0 of 1");

        BROWSER.click("tbody", "Edit");
        BROWSER.type("[name=slots]", Keys.END, "2", Keys.ENTER);
        BROWSER.sees("tbody", "0 of 12");
        assertThat(stack.api()
                        .get("/api/v2/pools/lists_pool")
                        .json()
                        .get("slots")
                        .asInt())
                .isEqualTo(12);

        BROWSER.click("tbody", "Delete");
        BROWSER.click("dialog", "Delete");
        BROWSER.sees("main", "No pool matches");
    }

    @Test
    @Order(1)
    void aVariableIsMadeAndChanged() {
        BROWSER.open("/variables?search=lists_bucket");
        BROWSER.click("main", "New variable");
        BROWSER.type("[name=key]", "lists_bucket", Keys.TAB, "<b>north</b>");
        BROWSER.click("dialog", "Save");
        BROWSER.click("tbody", "Edit");
        BROWSER.type("[name=value]", Keys.END, "-2");
        BROWSER.click("dialog", "Save");

        lists("tbody pre", "<b>north</b>-2");
    }

    @Test
    @Order(2)
    void aNewUserMakesATokenAndChangesTheirPasswordAndTheLogSaysSo() {
        BROWSER.open("/users");
        BROWSER.click("main", "New user");
        BROWSER.type("[name=name]", "lists_ada", Keys.TAB, Stack.PASSWORD, Keys.ENTER);
        BROWSER.sees("tbody", "lists_ada");

        BROWSER.signIn("lists_ada");
        assertThat(BROWSER.texts(".sidebar nav a")).contains("Tokens").doesNotContain("Users", "Audit log", "New feed");
        BROWSER.click(".sidebar", "Tokens");
        BROWSER.click("main", "New token");
        BROWSER.type("[name=name]", "grafana", Keys.ENTER);
        BROWSER.sees("dialog", "only this once");
        Api script =
                Api.at(stack.api().url()).bearer(BROWSER.all(".secret").get(0).getDomProperty("value"));
        assertThat(script.get("/api/me").json().get("name").asText()).isEqualTo("lists_ada");
        BROWSER.click("dialog", "Close");
        BROWSER.click("tbody", "Revoke");
        BROWSER.click("dialog", "Revoke");
        BROWSER.sees("main", "No tokens yet");
        assertThat(script.get("/api/me").status()).isEqualTo(401);

        BROWSER.click(".sidebar", "Password");
        BROWSER.type("[name=current]", Stack.PASSWORD, Keys.TAB, "another one", Keys.TAB, "another one", Keys.ENTER);
        BROWSER.sees("form", "Sign in with the new one");
        // A poll that was under way when the session ended is rightly refused.
        assertThat(BROWSER.takeErrors()).allMatch(error -> error.contains("status of 401"));

        BROWSER.signIn("admin");
        BROWSER.open("/audit?user=lists_ada");
        lists("[data-label=Action]", "user.password", "token.revoke", "token.create", "session.start");
    }

    private static void lists(String place, String... texts) {
        BROWSER.eventually(place, () -> assertThat(BROWSER.texts(place)).isEqualTo(List.of(texts)));
    }
}
