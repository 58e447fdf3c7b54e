package io.twolane.scheduler.worker;

import io.twolane.config.Home;
import io.twolane.scheduler.control.Variables;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.scheduler.store.SchedulerTiming;
import io.twolane.scheduler.task.TaskType;
import java.util.Map;

/** What one worker is, and what it has to run attempts with. */
public record WorkerContext(
        String name,
        int slots,
        Home home,
        SecretResolver secrets,
        Variables variables,
        Map<String, TaskType> types,
        SchedulerTiming timing) {}
