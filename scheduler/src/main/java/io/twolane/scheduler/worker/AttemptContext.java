package io.twolane.scheduler.worker;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Home;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.run.Claim;
import io.twolane.scheduler.secret.Secrets;
import io.twolane.scheduler.store.Texts;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.TaskContext;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a task type sees of its attempt. */
final class AttemptContext implements TaskContext {
    private static final int MOST_OUTPUT = 16 * 1024;

    private final Claim claim;
    private final Workplace workplace;
    private final AttemptLog log;
    private final StopSignal stop;
    private final Map<String, String> outputs = new LinkedHashMap<>();

    AttemptContext(Claim claim, Workplace workplace, AttemptLog log, StopSignal stop) {
        this.claim = claim;
        this.workplace = workplace;
        this.log = log;
        this.stop = stop;
    }

    @Override
    public YamlNode task() {
        return claim.task().definition();
    }

    @Override
    public Attempt attempt() {
        return claim.attempt();
    }

    @Override
    public Home home() {
        return workplace.home();
    }

    @Override
    public JsonNode params() {
        return claim.params();
    }

    @Override
    public Map<String, @Nullable Object> variables() {
        return Variables.of(claim, params());
    }

    @Override
    public void write(String text) {
        log.write(text);
    }

    @Override
    public synchronized void put(String key, String value) {
        outputs.put(Texts.storable(key), Texts.storable(value));
        int size = outputs.entrySet().stream()
                .mapToInt(entry -> entry.getKey().length() + entry.getValue().length())
                .sum();
        if (size > MOST_OUTPUT) {
            outputs.remove(Texts.storable(key));
            throw task().error("a task can pass on at most " + MOST_OUTPUT + " characters; pass a file's name instead");
        }
    }

    @Override
    public String secret(String name) {
        return lookUp(Secrets.Kind.SECRET, name);
    }

    @Override
    public String connection(String name) {
        return lookUp(Secrets.Kind.CONNECTION, name);
    }

    @Override
    public boolean isStopped() {
        return stop.isRaised();
    }

    @Override
    public void onStop(AutoCloseable hook) {
        stop.onStop(hook);
    }

    @Override
    public void awaitStop() throws InterruptedException {
        stop.await();
    }

    synchronized Map<String, String> outputs() {
        return new LinkedHashMap<>(outputs);
    }

    private String lookUp(Secrets.Kind kind, String name) {
        try {
            String value = workplace.secrets().get(kind, name);
            log.hide(Secrets.forms(value));
            return value;
        } catch (IllegalArgumentException e) {
            throw task().error(String.valueOf(e.getMessage()));
        }
    }
}
