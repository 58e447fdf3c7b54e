package io.twolane.scheduler.builtin;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * SQL whose {@code :name} parameters have become JDBC's question marks. Jdbi's parser would do this, but it knows
 * neither dollar quotes nor PostgreSQL's own {@code ?} operators.
 */
record NamedSql(String sql, List<String> names) {
    private static final Pattern TOKEN = Pattern.compile(
            String.join(
                    "|",
                    "\\b[eE]'(?:[^'\\\\]++|\\\\.|'')*+'",
                    "'[^']*+'",
                    "\"[^\"]*+\"",
                    "--[^\\n]*+",
                    "/\\*.*?\\*/",
                    "(?<quote>\\$(?:[A-Za-z_]\\w*)?\\$).*?\\k<quote>",
                    "::",
                    "\\?",
                    "(?<!\\w):(?<name>[A-Za-z_]\\w*)"),
            Pattern.DOTALL);

    static NamedSql parse(String text) {
        List<String> names = new ArrayList<>();
        StringBuilder sql = new StringBuilder();
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            String name = token.group("name");
            if (name != null) {
                names.add(name);
            }
            token.appendReplacement(sql, name != null ? "?" : token.group().equals("?") ? "??" : "$0");
        }
        return new NamedSql(token.appendTail(sql).toString(), List.copyOf(names));
    }
}
