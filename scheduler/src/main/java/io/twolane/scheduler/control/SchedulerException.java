package io.twolane.scheduler.control;

/** A request that the scheduler refuses. The message is written for whoever made it. */
public final class SchedulerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why it was refused. */
    public enum Kind {
        NOT_FOUND,
        CONFLICT,
        INVALID
    }

    private final Kind kind;

    private SchedulerException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    static SchedulerException notFound(String message) {
        return new SchedulerException(Kind.NOT_FOUND, message);
    }

    static SchedulerException conflict(String message) {
        return new SchedulerException(Kind.CONFLICT, message);
    }

    static SchedulerException invalid(String message) {
        return new SchedulerException(Kind.INVALID, message);
    }

    public Kind kind() {
        return kind;
    }
}
