package io.twolane.e2e.faults;

import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.QuickStack;
import io.twolane.e2e.harness.Stack;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Kills and freezes every process under load. The platform has to get going by itself after each burst of faults, so
 * that no later kill can cure a hang unseen. {@code twolane.faults} and {@code twolane.seed} choose the run.
 */
@EndToEnd
class FaultRunIT {
    private static final int FAULTS = Integer.getInteger("twolane.faults", 10);
    private static final long SEED = Long.getLong("twolane.seed", 1);

    private final List<SourcedNumbers> sources = new ArrayList<>();

    @AfterEach
    void closeSources() {
        sources.forEach(SourcedNumbers::close);
    }

    @Test
    void nothingIsLostOrDoubledAndNobodyHasToStepIn() throws IOException, InterruptedException {
        try (Stack stack = QuickStack.start("faults")) {
            stack.addFeed("numbers", Numbers.YAML);
            Saboteur saboteur = new Saboteur(stack);
            sources.add(new SourcedNumbers(stack, "polled", new PolledOrigin()));
            if (Boolean.getBoolean("twolane.mosquitto")) {
                sources.add(new SourcedNumbers(stack, "bridged", new MqttOrigin()));
            }
            try (Workload workload = new Workload(stack.api(), stack.endpoints().kafka())) {
                workload.awaitProgress();
                for (List<Fault> burst : Fault.bursts(SEED, FAULTS)) {
                    System.out.println(Instant.now() + " " + burst);
                    saboteur.deal(burst);
                    System.out.println(
                            "  recovered in " + workload.awaitProgress().toSeconds() + " s");
                    sources.forEach(SourcedNumbers::awaitProgress);
                }
                new Audit(stack.api(), workload.finish(), workload.inFiles()).run();
                sources.forEach(SourcedNumbers::audit);
                System.out.println(FAULTS + " faults of seed " + SEED + ": " + workload);
            }
        }
    }
}
