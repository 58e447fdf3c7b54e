package io.twolane.scheduler.worker;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Home;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.run.Claim;
import io.twolane.scheduler.run.StoredOutputs;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.TaskContext;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a task type sees of its attempt. */
final class AttemptContext implements TaskContext {
    private final Claim claim;
    private final WorkerContext workplace;
    private final AttemptLog log;
    private final StopSignal stop;
    private final SharedValues shared;
    private final Map<String, String> outputs = new LinkedHashMap<>();

    AttemptContext(Claim claim, WorkerContext workplace, AttemptLog log, StopSignal stop) {
        this.claim = claim;
        this.workplace = workplace;
        this.log = log;
        this.stop = stop;
        this.shared = new SharedValues(claim.dag().variables(), workplace.variables(), log);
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
        return RunVariables.of(claim, params(), shared.values());
    }

    @Override
    public ZoneId zone() {
        return claim.dag().zone();
    }

    @Override
    public void write(String text) {
        log.write(text);
    }

    @Override
    public synchronized void put(String key, String value) {
        outputs.put(StorableText.storable(key), StorableText.storable(value));
        boolean list = isList(key);
        int most = list ? StoredOutputs.MAX_LISTS : StoredOutputs.MAX_SHORT;
        int size = outputs.entrySet().stream()
                .filter(entry -> isList(entry.getKey()) == list)
                .mapToInt(entry -> entry.getKey().length() + entry.getValue().length())
                .sum();
        if (size > most) {
            outputs.remove(StorableText.storable(key));
            throw task().error("a task can pass on at most " + most + " characters; pass a file's name instead");
        }
    }

    @Override
    public String secret(String name) {
        return lookUp(SecretResolver.Kind.SECRET, name);
    }

    @Override
    public String connection(String name) {
        return lookUp(SecretResolver.Kind.CONNECTION, name);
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

    private boolean isList(String key) {
        return !claim.key().isItem()
                && claim.dag().graph().isRunOver(claim.key().taskId(), key);
    }

    private String lookUp(SecretResolver.Kind kind, String name) {
        try {
            String value = workplace.secrets().get(kind, name);
            log.hide(SecretResolver.forms(value));
            return value;
        } catch (IllegalArgumentException e) {
            throw task().error(String.valueOf(e.getMessage()));
        }
    }
}
