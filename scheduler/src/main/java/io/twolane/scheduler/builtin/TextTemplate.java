package io.twolane.scheduler.builtin;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.value.DateExpression;
import io.twolane.scheduler.value.ValueNames;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text with {@code ${name}} in it, for the places that have no way to bind a value: a URL, a path, a JSON string. */
public final class TextTemplate {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]*)}");
    private static final Pattern PLAIN_PLACEHOLDER = Pattern.compile("\\$\\{([^${}]+)}");

    /** Narrow enough to leave a shell's own forms alone, such as {@code ${ds:-none}} and {@code ${ds:0:4}}. */
    private static final Pattern DATE =
            Pattern.compile("(" + String.join("|", DateExpression.BASES) + ")\\s*([+-]\\s*\\d|\\||:\\s*[A-Za-z%']).*");

    private TextTemplate() {}

    /** Refuses a name that no run can have. Returns the text with a stand-in for each value. */
    public static String check(YamlNode node, String standIn) {
        return PLACEHOLDER.matcher(node.text()).replaceAll(match -> {
            if (date(node, match.group(1)).isEmpty()) {
                checkName(node, match.group(1));
            }
            return Matcher.quoteReplacement(standIn);
        });
    }

    /** As {@link #check}, for text that {@link #fillKnown} gets. */
    static void checkKnown(YamlNode node) {
        PLAIN_PLACEHOLDER.matcher(node.text()).results().forEach(match -> date(node, match.group(1)));
    }

    static void checkName(YamlNode node, String name) {
        if (!ValueNames.isPossible(name)) {
            throw node.error("unknown value '" + name
                    + "', which is no param_<key>, date_<name>, var_<key> or value_<task>_<key>; "
                    + Suggestions.hint(name, ValueNames.FIXED));
        }
    }

    /** Fills it in. {@code escape} makes each value harmless where it stands. */
    public static String fill(YamlNode node, TaskContext context, UnaryOperator<String> escape) {
        return fill(node, context, (name, value) -> escape.apply(value));
    }

    /** As above, and {@code escape} also gets what stands between the braces. */
    static String fill(YamlNode node, TaskContext context, BinaryOperator<String> escape) {
        return PLACEHOLDER.matcher(node.text()).replaceAll(match -> {
            String name = match.group(1);
            return Matcher.quoteReplacement(escape.apply(name, text(value(node, name, context))));
        });
    }

    /** Whether the DAG's own pattern made the value, so that a slash in it is meant as one. */
    static boolean isOwnDate(String name) {
        return name.startsWith("date_") || DATE.matcher(name).matches();
    }

    /** As {@link #fill}, for text in which other programs may have placeholders too. Those stay as they are. */
    static String fillKnown(YamlNode node, TaskContext context, UnaryOperator<String> escape) {
        return PLAIN_PLACEHOLDER.matcher(node.text()).replaceAll(match -> {
            String name = match.group(1);
            if (DATE.matcher(name).matches() || context.variables().containsKey(name)) {
                return Matcher.quoteReplacement(escape.apply(text(value(node, name, context))));
            }
            if (ValueNames.isPossible(name)) {
                context.log("This run has no value '" + name + "', so '" + node.key() + "' keeps " + match.group());
            }
            return Matcher.quoteReplacement(match.group());
        });
    }

    /** The name, if the text is one placeholder and nothing else. */
    static Optional<String> wholeName(YamlNode node) {
        Matcher matcher = PLACEHOLDER.matcher(node.text());
        return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
    }

    static @Nullable Object value(YamlNode node, String name, TaskContext context) {
        Map<String, @Nullable Object> variables = context.variables();
        Optional<DateExpression> date = date(node, name);
        if (date.isPresent()) {
            return date.get()
                    .apply(Objects.requireNonNull(variables.get(date.get().base())), context.zone());
        }
        if (!variables.containsKey(name)) {
            String hint = name.startsWith("var_")
                    ? "list its key in the DAG's 'variables'"
                    : Suggestions.hint(name, variables.keySet());
            throw node.error("this run has no value '" + name + "'; " + hint);
        }
        return variables.get(name);
    }

    static String text(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        return value == null ? "" : value.toString();
    }

    private static Optional<DateExpression> date(YamlNode node, String inside) {
        if (!DATE.matcher(inside).matches()) {
            return Optional.empty();
        }
        return Optional.of(node.as(text -> {
            DateExpression date = DateExpression.parse(inside);
            return date.check(date.base().equals("ds"));
        }));
    }
}
