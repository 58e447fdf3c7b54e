package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import java.util.regex.Pattern;

/** The names of DAGs, tasks, pools, secrets and connections. Each is safe in a URL and as a file name. */
public final class Ids {
    public static final String RULE =
            "must start with a letter, digit or '_', and hold at most 200 of those, '.' and '-'";

    private static final Pattern ID = Pattern.compile("\\w[\\w.-]{0,199}");

    private Ids() {}

    public static boolean isValid(String id) {
        return ID.matcher(id).matches();
    }

    public static String read(YamlNode node) {
        return checked(node.text(), node);
    }

    static String checked(String id, YamlNode place) {
        if (!isValid(id)) {
            throw place.error("the name '" + id + "' " + RULE);
        }
        return id;
    }
}
