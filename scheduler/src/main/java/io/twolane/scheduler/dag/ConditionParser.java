package io.twolane.scheduler.dag;

import io.twolane.config.ConfigException;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.value.ValueNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a condition: comparisons, joined by {@code not}, {@code and} and {@code or}, which bind in that order. */
final class ConditionParser {
    private static final int MAX_LENGTH = 1_000;
    private static final Pattern TOKEN = Pattern.compile("'[^']*'|\"[^\"]*\"|[<>=!]=|[\\w.-]+|\\S");
    private static final Map<String, IntPredicate> COMPARISONS = Map.of(
            "==", order -> order == 0,
            "!=", order -> order != 0,
            "<", order -> order < 0,
            "<=", order -> order <= 0,
            ">", order -> order > 0,
            ">=", order -> order >= 0);

    private final YamlNode node;
    private final Deque<String> tokens = new ArrayDeque<>();

    private ConditionParser(YamlNode node) {
        this.node = node;
        TOKEN.matcher(node.text()).results().map(MatchResult::group).forEach(tokens::add);
    }

    static Condition parse(YamlNode node) {
        if (node.text().length() > MAX_LENGTH) {
            throw node.error("'when' can hold at most " + MAX_LENGTH + " characters");
        }
        ConditionParser parser = new ConditionParser(node);
        Predicate<Map<String, @Nullable Object>> test = parser.any();
        if (!parser.tokens.isEmpty()) {
            throw parser.expected("a comparison such as ==, or 'and' or 'or'");
        }
        return new Condition(node.text().strip(), test);
    }

    private Predicate<Map<String, @Nullable Object>> any() {
        Predicate<Map<String, @Nullable Object>> first = all();
        return take("or") ? first.or(any()) : first;
    }

    private Predicate<Map<String, @Nullable Object>> all() {
        Predicate<Map<String, @Nullable Object>> first = one();
        return take("and") ? first.and(all()) : first;
    }

    private Predicate<Map<String, @Nullable Object>> one() {
        if (take("not")) {
            return one().negate();
        }
        if (take("(")) {
            Predicate<Map<String, @Nullable Object>> inner = any();
            require(")");
            return inner;
        }
        Operand left = operand();
        IntPredicate comparison = COMPARISONS.get(next());
        if (comparison != null) {
            tokens.remove();
            Operand right = operand();
            return values -> comparison.test(left.compareTo(right, values));
        }
        if (left.kind() == Operand.Kind.NAME && take("is")) {
            boolean wanted = !take("not");
            require("set");
            return values -> left.isSet(values) == wanted;
        }
        if (next().equals("in") || next().equals("not")) {
            boolean wanted = !take("not");
            require("in");
            List<Operand> list = list();
            return values -> list.stream().anyMatch(right -> left.compareTo(right, values) == 0) == wanted;
        }
        return left::isTrue;
    }

    private List<Operand> list() {
        require("[");
        List<Operand> list = new ArrayList<>();
        do {
            list.add(operand());
        } while (take(","));
        require("]");
        return list;
    }

    private Operand operand() {
        String token = next();
        if (token.matches("(?s)['\"].+")) {
            return new Operand(Operand.Kind.TEXT, tokens.remove().substring(1, token.length() - 1));
        }
        if (token.matches("-?\\d+(\\.\\d+)?")) {
            return new Operand(Operand.Kind.NUMBER, tokens.remove());
        }
        if (token.matches("true|false")) {
            return new Operand(Operand.Kind.FLAG, tokens.remove());
        }
        if (!ValueNames.isPossible(token)) {
            throw expected("the name of a run's value, a number, or text in quotes");
        }
        return new Operand(Operand.Kind.NAME, tokens.remove());
    }

    private String next() {
        return tokens.isEmpty() ? "" : tokens.element();
    }

    private boolean take(String token) {
        return next().equals(token) && tokens.remove(token);
    }

    private void require(String token) {
        if (!take(token)) {
            throw expected("'" + token + "'");
        }
    }

    private ConfigException expected(String what) {
        return node.error("'when' needs " + what + (tokens.isEmpty() ? " at its end" : " where it has " + next()));
    }
}
