package io.twolane.scheduler.worker;

import io.twolane.config.Home;
import io.twolane.scheduler.secret.Secrets;
import io.twolane.scheduler.store.Timing;
import io.twolane.scheduler.task.TaskType;
import java.util.Map;

/** What one worker is, and what it has to run attempts with. */
public record Workplace(
        String name, int slots, Home home, Secrets secrets, Map<String, TaskType> types, Timing timing) {}
