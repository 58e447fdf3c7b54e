package io.twolane.scheduler.worker;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.ConfigException;
import io.twolane.config.Durations;
import io.twolane.database.Json;
import io.twolane.scheduler.builtin.WaitKeys;
import io.twolane.scheduler.dag.Condition;
import io.twolane.scheduler.run.AttemptEnd;
import io.twolane.scheduler.run.Claim;
import io.twolane.scheduler.run.EndCause;
import io.twolane.scheduler.run.StoredOutputs;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskType;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;

/** One attempt in this worker, from its claim until its end has been recorded. */
final class Execution {
    private final Claim claim;
    private final WorkerContext workplace;
    private final Runnable onEnd;
    private final AttemptLog log;
    private final StopSignal stop;
    private final AtomicReference<AttemptEnd> ending = new AtomicReference<>();
    private final long startedAt = System.nanoTime();
    private volatile long leasedAt;

    /** {@code leasedAt} is a {@link System#nanoTime} from before the lease was asked for. */
    Execution(Claim claim, WorkerContext workplace, Executor threads, long leasedAt, Runnable onEnd) {
        this.claim = claim;
        this.workplace = workplace;
        this.onEnd = onEnd;
        this.leasedAt = leasedAt;
        this.log = new AttemptLog(claim.id(), this::hidden);
        this.stop = new StopSignal(threads);
    }

    long id() {
        return claim.id();
    }

    AttemptLog log() {
        return log;
    }

    boolean takesSlot() {
        return claim.task().pool() != null;
    }

    /** How it ended, once it has. */
    Optional<AttemptEnd> ending() {
        return Optional.ofNullable(ending.get());
    }

    void run() {
        AttemptContext context = new AttemptContext(claim, workplace, log, stop);
        stop.enter();
        Outcome outcome = outcome(context);
        end(stop.leave().orElseGet(() -> finished(outcome, context.outputs())));
    }

    void renewed(long at) {
        leasedAt = at;
    }

    void stop(EndCause cause) {
        stop.raise(cause);
    }

    /** Applies the limits that need no database: the timeout, the lease, and the patience with a stopped task. */
    void enforceLimits() {
        if (timeLeft().filter(Duration::isNegative).isPresent()) {
            stop(finished(timedOut(""), Map.of()));
        }
        // By now a server may have given the task to another worker, and the two must not run side by side.
        if (System.nanoTime() - leasedAt > workplace.timing().lease().toNanos()) {
            stop(new EndCause.Lost("its worker " + workplace.name() + " could not renew its lease in time"));
        }
        stop.ignoredFor(workplace.timing().stopGrace())
                .filter(cause -> ending.get() == null)
                .ifPresent(cause -> {
                    log.write("\nThe task did not end when told to, and was abandoned.\n");
                    stop.interrupt();
                    end(cause);
                });
    }

    private Outcome outcome(AttemptContext context) {
        TaskType type = workplace.types().get(claim.task().type());
        if (type == null) {
            return Outcome.fail("the worker " + workplace.name() + " has no task type '"
                    + claim.task().type() + "'; put its jar in that worker's plugins/ and restart it");
        }
        try {
            Optional<Outcome> unwanted = lacking().or(() -> unwanted(context));
            if (unwanted.isPresent()) {
                return unwanted.get();
            }
            return withinTimeout(Objects.requireNonNull(type.run(context), "the task type gave no outcome"));
        } catch (ConfigException e) {
            return Outcome.fail(String.valueOf(e.getMessage()));
        } catch (Throwable e) {
            // Even an Error is the task's failure: left unreported, the attempt would hold its slot for ever.
            if (!stop.isRaised()) {
                StringWriter trace = new StringWriter();
                e.printStackTrace(new PrintWriter(trace));
                log.write(trace.toString());
            }
            return Outcome.fail(e.toString());
        }
    }

    private Optional<Outcome> lacking() {
        return RunVariables.namedButWithheld(claim)
                .map(name -> Outcome.failWithoutRetry(name + " has more than " + StoredOutputs.MAX_SHORT
                        + " characters, which is too long for an item; pass a file's name instead"));
    }

    /** How the attempt ends if the task's condition keeps it from running. */
    private Optional<Outcome> unwanted(AttemptContext context) {
        Condition when = claim.task().flow().when();
        try {
            return when == null || when.holds(context.variables())
                    ? Optional.empty()
                    : Optional.of(Outcome.skip("its condition is false: " + when.text()));
        } catch (IllegalArgumentException e) {
            return Optional.of(Outcome.failWithoutRetry("its condition cannot be decided: " + e.getMessage()));
        }
    }

    /** A wait counts against the timeout, so the last one is cut short and there is none after it. */
    private Outcome withinTimeout(Outcome outcome) {
        Optional<Duration> left = timeLeft();
        if (!(outcome instanceof Outcome.Wait wait) || left.isEmpty()) {
            return outcome;
        }
        if (left.get().isNegative()) {
            return timedOut(", " + wait.reason());
        }
        return left.get().compareTo(wait.delay()) < 0 ? Outcome.waitFor(left.get(), wait.reason()) : wait;
    }

    private Optional<Duration> timeLeft() {
        return Optional.ofNullable(claim.task().timeout())
                .map(timeout -> timeout.minus(claim.waited()).minus(age()));
    }

    private Outcome timedOut(String detail) {
        String reason = "timed out after "
                + Durations.format(Objects.requireNonNull(claim.task().timeout())) + detail;
        return WaitKeys.skipsOnTimeout(claim.task()) ? Outcome.skip(reason) : Outcome.fail(reason);
    }

    private EndCause finished(Outcome outcome, Map<String, String> outputs) {
        return new EndCause.Finished(
                masked(outcome), outputs, age().compareTo(workplace.timing().healthyStretch()) >= 0);
    }

    private Outcome masked(Outcome outcome) {
        if (outcome instanceof Outcome.Failure failure) {
            return new Outcome.Failure(log.mask(String.valueOf(failure.reason())), failure.retry());
        }
        if (outcome instanceof Outcome.Wait wait) {
            return Outcome.waitFor(wait.delay(), log.mask(String.valueOf(wait.reason())));
        }
        return outcome instanceof Outcome.Skip skip ? Outcome.skip(log.mask(String.valueOf(skip.reason()))) : outcome;
    }

    private void end(EndCause cause) {
        log.finish();
        if (ending.compareAndSet(null, AttemptEnd.of(claim, cause))) {
            onEnd.run();
        }
    }

    private Duration age() {
        return Duration.ofNanos(System.nanoTime() - startedAt);
    }

    private Collection<String> hidden() {
        Set<String> hidden = workplace.secrets().hidden();
        hidden.addAll(SensitiveKeys.values(claim.params()));
        if (claim.item() != null) {
            hidden.addAll(SensitiveKeys.values(Json.read(claim.item(), JsonNode.class)));
        }
        return hidden;
    }
}
