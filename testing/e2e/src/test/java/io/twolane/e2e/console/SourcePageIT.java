package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Stack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
class SourcePageIT {
    private static final String SOURCE = "/api/feeds/edited_here/source";
    private static final String EDITOR = ".code-editor textarea";
    private static final String FEED = """
            name: edited_here
            paused: true
            columns: {at: timestamp, level: long, flag: boolean}
            history: {}
            """;

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @Test
    void anAdminMendsAnErrorSavesAndRestoresTheLastVersion() {
        Stack stack = Stack.shared();
        stack.addFeed("edited_here", FEED);
        BROWSER.signIn("admin");
        BROWSER.open("/feeds/edited_here/source");
        BROWSER.sees(".origin", "In force is the file feeds/edited_here.yaml");

        BROWSER.click("main", "Edit");
        BROWSER.sees(".ace_focus", "edited_here");
        BROWSER.type(EDITOR, Keys.chord(Keys.CONTROL, Keys.END), "filter: flags");
        BROWSER.click("main", "Save");
        BROWSER.sees(".verdict", "Line 5:", "`flags` cannot be resolved");
        assertThat(BROWSER.takeErrors()).singleElement().asString().contains("source/check", "400");
        assertThat(inForce(stack)).isEqualTo(FEED);

        BROWSER.type(EDITOR, Keys.END, Keys.BACK_SPACE);
        BROWSER.click("main", "Save");
        BROWSER.sees("dialog", "no view is rebuilt", "+filter: flag");
        BROWSER.click("dialog", "Save");
        BROWSER.sees(".origin", "the version that admin saved", "stands in for feeds/edited_here.yaml");
        assertThat(inForce(stack)).isEqualTo(FEED + "filter: flag");

        BROWSER.click("main", "Restore the last version");
        BROWSER.sees("dialog", "no view is rebuilt", "-filter: flag");
        BROWSER.click("dialog", "Restore");
        BROWSER.sees(".origin", "In force is the file");
        assertThat(inForce(stack)).isEqualTo(FEED);
    }

    @Test
    void theWorkerHoldsASavedExpressionToTheRulesOfSql() {
        String text = FEED.replace("edited_here", "never_saved") + "derive: {spark: version()}";

        assertThat(Stack.shared()
                        .api()
                        .put("/api/feeds/never_saved/source", text)
                        .json()
                        .path("detail")
                        .asText())
                .isEqualTo("line 5: spark: the function 'version' is not allowed here");
    }

    private static String inForce(Stack stack) {
        return stack.api().get(SOURCE).json().path("source").asText();
    }
}
