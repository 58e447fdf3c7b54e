package io.twolane.scheduler;

import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** A task type whose attempts wait until the test says how they end, and which counts how many run at once. */
final class Gate implements TaskType {
    private final Map<String, BlockingQueue<Outcome>> outcomes = new ConcurrentHashMap<>();
    private final Map<String, AtomicInteger> running = new ConcurrentHashMap<>();
    private final Map<String, Integer> most = new ConcurrentHashMap<>();
    private final List<Attempt> started = new CopyOnWriteArrayList<>();
    private final List<Attempt> stopped = new CopyOnWriteArrayList<>();

    @Override
    public String name() {
        return "gate";
    }

    @Override
    public Set<String> keys() {
        return Set.of("deaf", "max_items", "on_failure", "on_retry", "on_success");
    }

    @Override
    public Outcome run(TaskContext context) throws InterruptedException {
        Attempt attempt = context.attempt();
        most.merge(attempt.dagId(), counter(attempt.dagId()).incrementAndGet(), Math::max);
        context.onStop(() -> stopped.add(attempt));
        started.add(attempt);
        try {
            return take(context);
        } finally {
            counter(attempt.dagId()).decrementAndGet();
        }
    }

    /** Ends one attempt of the DAG, now or when one starts. */
    void end(String dagId, Outcome outcome) {
        queue(dagId).add(outcome);
    }

    void pass(String dagId, int attempts) {
        for (int i = 0; i < attempts; i++) {
            end(dagId, Outcome.success());
        }
    }

    List<Attempt> started(String dagId) {
        return started.stream().filter(attempt -> attempt.dagId().equals(dagId)).toList();
    }

    List<Attempt> awaitStarts(String dagId, int count) {
        return Cluster.await().until(() -> started(dagId), attempts -> attempts.size() >= count);
    }

    /** The attempts whose stop hook was run. */
    List<Attempt> stopped(String dagId) {
        return stopped.stream().filter(attempt -> attempt.dagId().equals(dagId)).toList();
    }

    int running(String dagId) {
        return counter(dagId).get();
    }

    int maxAtOnce(String dagId) {
        return most.getOrDefault(dagId, 0);
    }

    /** A deaf task takes no notice of an interrupt. */
    private Outcome take(TaskContext context) throws InterruptedException {
        try {
            return queue(context.attempt().dagId()).take();
        } catch (InterruptedException e) {
            if (context.task().has("deaf")) {
                return take(context);
            }
            throw e;
        }
    }

    private AtomicInteger counter(String dagId) {
        return running.computeIfAbsent(dagId, id -> new AtomicInteger());
    }

    private BlockingQueue<Outcome> queue(String dagId) {
        return outcomes.computeIfAbsent(dagId, id -> new LinkedBlockingQueue<>());
    }
}
