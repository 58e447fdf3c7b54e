package io.twolane.feed.dashboard;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.feed.Expression;
import io.twolane.feed.Grain;
import io.twolane.feed.Measure;
import io.twolane.feed.View;
import io.twolane.feed.dashboard.Panel.Figure;
import io.twolane.feed.dashboard.Panel.Options;
import io.twolane.feed.dashboard.Panel.Source;
import io.twolane.feed.dashboard.Panel.Width;
import io.twolane.feed.site.SiteSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one panel, and checks it against what the feed declares. */
final class PanelParser {
    private static final int HOUR = 3_600;
    private static final int MAX_KEYS = 50;
    private static final int MAX_WEEKS = 8;

    private final YamlNode node;
    private final PanelSources sources;
    private final Panel.Type type;

    PanelParser(YamlNode node, PanelSources sources) {
        this.node = node;
        this.sources = sources;
        this.type = node.get("type").choice(Panel.Type.class);
    }

    static Duration range(YamlNode node) {
        if (node.duration().toSeconds() < 1) {
            throw node.error("'range' must be a second or more, as in range: 6h");
        }
        return node.duration();
    }

    Panel parse() {
        if (type == Panel.Type.MAP) {
            return map();
        }
        if (node.has("alert")) {
            return ofAlert();
        }
        return node.has("report") ? ofReport() : ofView();
    }

    /** A map with no measure shows open incidents. */
    private Panel map() {
        SiteSource sites = sources.sites();
        if (sites == null) {
            throw node.error("a map needs the feed's 'sites', as in sites: {key: sensor_id, file: sites/counters.csv}");
        }
        if (node.has("measure")) {
            return ofView();
        }
        node.allowing("type", "title", "width", "alert", "measure");
        if (sources.alerts().isEmpty()) {
            throw node.error("a map needs a 'measure', since the feed has no alert whose incidents it could show");
        }
        String alert = node.get("alert")
                .optional(name -> named(name, "alert", sources.alerts(), Function.identity()))
                .orElse("");
        return panel(Source.ALERT, alert, List.of(), null, null);
    }

    private Panel ofAlert() {
        if (type != Panel.Type.NUMBER) {
            throw node.get("type").error("an alert is shown as a number, which counts the keys that it is open for");
        }
        node.allowing("type", "title", "width", "alert");
        String name = named(node.get("alert"), "alert", sources.alerts(), Function.identity());
        return panel(Source.ALERT, name, List.of(), null, null);
    }

    private Panel ofReport() {
        if (type == Panel.Type.LINE || type == Panel.Type.HEATMAP) {
            throw node.get("report").error("a " + node.get("type").text() + " panel needs a view's time windows");
        }
        node.allowing(keys("report"));
        String name = named(node.get("report"), "report", sources.reports(), Function.identity());
        // A report's columns are known only once it has run, so the console checks them.
        List<Figure> figures = measures().stream()
                .map(column -> withUnit(new Figure(column.text(), null, false)))
                .toList();
        boolean needsKey = comparesKeys() && type != Panel.Type.TABLE;
        String by = needsKey || node.has("by") ? node.get("by").text() : null;
        return panel(Source.REPORT, name, figures, by, null);
    }

    private Panel ofView() {
        node.allowing(keys("view", "range"));
        View view = node.get("view")
                .optional(name -> named(name, "view", sources.views(), View::name))
                .orElse(sources.views().get(0));
        List<Measure> measures = measures().stream()
                .map(name -> named(name, "measure", view.measures(), Measure::name))
                .toList();
        List<Figure> figures = (measures.isEmpty() ? view.measures() : measures)
                .stream().map(sources::figure).map(this::withUnit).toList();
        if (type == Panel.Type.SHARE && !figures.get(0).addsUp()) {
            throw node.get("measure").error("a share needs a measure whose parts add up: a count or a sum");
        }
        if (node.has("usual") && node.has("by")) {
            throw node.get("usual").error("'usual' compares one line, so it cannot go with 'by'");
        }
        return panel(Source.VIEW, view.name(), figures, dimension(view), grain(view));
    }

    private List<String> keys(String... ofSource) {
        List<String> keys = new ArrayList<>(List.of("type", "title", "width"));
        keys.addAll(List.of(ofSource));
        keys.addAll(
                switch (type) {
                    case NUMBER, HEATMAP -> List.of("measure", "unit");
                    case GAUGE -> List.of("measure", "unit", "min", "max");
                    case LINE -> List.of("measure", "unit", "min", "max", "by", "top", "order", "grain", "usual");
                    case BAR -> List.of("measure", "unit", "max", "by", "top", "order");
                    case SHARE -> List.of("measure", "unit", "by", "top");
                    case MAP -> List.of("measure", "unit", "min", "max", "order");
                    case TABLE -> List.of("measures", "by", "top");
                });
        return keys;
    }

    private List<YamlNode> measures() {
        return type == Panel.Type.TABLE ? node.get("measures").items() : List.of(node.get("measure"));
    }

    private boolean comparesKeys() {
        return type == Panel.Type.BAR || type == Panel.Type.SHARE || type == Panel.Type.TABLE;
    }

    private @Nullable String dimension(View view) {
        SiteSource sites = sources.sites();
        if (type == Panel.Type.MAP && sites != null) {
            int index = view.dimensionOf(sites.key());
            if (index < 0) {
                throw node.error("a map needs '" + sites.key() + "' in the 'by' of the view '" + view.name() + "'");
            }
            return view.dimensions().get(index).name();
        }
        if (node.has("by")) {
            return named(node.get("by"), "dimension", view.dimensions(), Expression::name)
                    .name();
        }
        if (comparesKeys() && view.dimensions().isEmpty()) {
            throw node.error("this panel compares keys, and the view '" + view.name() + "' has no 'by'");
        }
        return comparesKeys() ? view.dimensions().get(0).name() : null;
    }

    private @Nullable String grain(View view) {
        if (type == Panel.Type.HEATMAP) {
            return view.grains().stream()
                    .filter(grain -> grain.seconds() == HOUR)
                    .findFirst()
                    .orElseThrow(() -> node.error("a heat map needs the grain 1h in the view '" + view.name() + "'"))
                    .name();
        }
        return node.get("grain")
                .optional(name -> named(name, "grain", view.grains(), Grain::name))
                .map(Grain::name)
                .orElse(null);
    }

    private Figure withUnit(Figure figure) {
        return node.get("unit")
                .optional(unit -> new Figure(figure.name(), unit.text(), figure.addsUp()))
                .orElse(figure);
    }

    private Panel panel(Source source, String name, List<Figure> figures, @Nullable String by, @Nullable String grain) {
        String subject = figures.size() == 1 ? figures.get(0).name() : name.isEmpty() ? "open incidents" : name;
        String title = node.get("title").optional(YamlNode::text).orElseGet(() -> DefaultPanels.title(subject, by));
        Width width = node.get("width")
                .optional(given -> given.choice(Width.class))
                .orElse(type == Panel.Type.NUMBER || type == Panel.Type.GAUGE ? Width.QUARTER : Width.HALF);
        return new Panel(type, title, width, source, name, figures, by, options(grain));
    }

    private Options options(@Nullable String grain) {
        boolean gauge = type == Panel.Type.GAUGE;
        Double min = node.get("min").optional(YamlNode::number).orElse(gauge ? Double.valueOf(0) : null);
        Double max = node.get("max").optional(YamlNode::number).orElse(gauge ? Double.valueOf(100) : null);
        if (min != null && max != null && min >= max) {
            throw node.error("'min' must be below 'max', which is " + max);
        }
        return new Options(
                node.get("range").optional(PanelParser::range).orElse(null),
                grain,
                min,
                max,
                node.get("top").optional(top -> top.integer(1, MAX_KEYS)).orElse(Options.DEFAULT.top()),
                node.get("order")
                        .optional(order -> order.choice(Panel.Order.class))
                        .orElse(Options.DEFAULT.order()),
                node.get("usual").optional(weeks -> weeks.integer(1, MAX_WEEKS)).orElse(0));
    }

    private static <T> T named(YamlNode name, String what, List<T> declared, Function<T, String> nameOf) {
        List<String> names = declared.stream().map(nameOf).toList();
        if (!names.contains(name.text())) {
            String hint = names.isEmpty() ? "none is declared" : Suggestions.hint(name.text(), names);
            throw name.error("there is no " + what + " '" + name.text() + "'; " + hint);
        }
        return declared.get(names.indexOf(name.text()));
    }
}
