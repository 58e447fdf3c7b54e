package io.twolane.scheduler.task;

/** A type of task that a worker can run. One instance serves all attempts, on many threads at once. */
public interface TaskType extends TaskDescription {
    /**
     * Runs one attempt. An exception fails it, with the stack trace in its log. To end an attempt early the worker runs
     * its {@link TaskContext#onStop stop hooks} and then interrupts this thread; the outcome no longer counts then.
     */
    Outcome run(TaskContext context) throws Exception;
}
