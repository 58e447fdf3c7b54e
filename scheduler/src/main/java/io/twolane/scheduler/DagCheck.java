package io.twolane.scheduler;

import io.twolane.config.Home;
import io.twolane.scheduler.builtin.TaskTypes;
import io.twolane.scheduler.dag.DagFolder;
import io.twolane.scheduler.dag.DagLoader;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.scheduler.dag.LoadedDags;
import io.twolane.scheduler.task.TaskDescription;
import java.util.List;
import java.util.Map;

/** Loads a home's DAGs as a server would, with nothing running. */
public final class DagCheck {
    private DagCheck() {}

    public static LoadedDags run(Home home, List<? extends TaskDescription> extra, DagSources generated) {
        TaskTypes types = new TaskTypes(home, Map.of());
        return new DagLoader(types.describedWith(extra))
                .load(generated.and(new DagSources(List.of(), types.errors())), new DagFolder(home).read());
    }
}
