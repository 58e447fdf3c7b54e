package io.twolane.scheduler.builtin;

import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.scheduler.dag.ImportError;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.task.TaskDescription;
import io.twolane.scheduler.task.TaskType;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The built-in task types and those of a home's plug-ins. A faulty plug-in is an import error, and harms no other. */
public final class TaskTypes {
    /** The host program's types that no plug-in could ever replace. One that it adds later must not break a plug-in. */
    private static final Pattern RESERVED = Pattern.compile("feed_.*|export|spark_sql");

    private final Map<String, TaskType> types = new LinkedHashMap<>();
    private final List<ImportError> errors = new ArrayList<>();

    public TaskTypes(Home home, Map<String, String> environment) {
        Stream.of(new NoopTask(), new ShellTask(environment), new HttpTask(), new SqlTask(), new WaitForFileTask())
                .forEach(type -> types.put(type.name(), type));
        if (Files.isDirectory(home.plugins())) {
            try (Stream<Path> files = Files.list(home.plugins())) {
                files.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(this::load);
            } catch (IOException e) {
                errors.add(new ImportError(new Place("plugins", 0), "the folder cannot be read: " + e));
            }
        }
        // A plug-in that had one of the newer names first keeps it.
        Stream.of(new WaitForHttpTask(), new WaitForSqlTask()).forEach(type -> types.putIfAbsent(type.name(), type));
    }

    /** These types and the host program's own, by name. */
    public Map<String, TaskType> with(SchedulerStore store, Collection<? extends TaskType> extra) {
        Map<String, TaskType> all = new LinkedHashMap<>(types);
        Stream.of(
                        new DescribedTask(
                                new WaitForDag(),
                                context -> store.read(session -> new WaitForDagBody(session, context).look())),
                        new DescribedTask(new TriggerDag(), context -> new TriggerDagBody(store, context).run()))
                .forEach(type -> all.putIfAbsent(type.name(), type));
        extra.stream().filter(this::counts).forEach(type -> all.put(type.name(), type));
        return Map.copyOf(all);
    }

    /** Of two with one name, the later counts. */
    public List<TaskDescription> describedWith(Collection<? extends TaskDescription> extra) {
        return Stream.of(
                        List.of(new WaitForDag(), new TriggerDag()),
                        types.values(),
                        extra.stream().filter(this::counts).toList())
                .<TaskDescription>flatMap(Collection::stream)
                .toList();
    }

    public List<ImportError> errors() {
        return List.copyOf(errors);
    }

    private boolean counts(TaskDescription extra) {
        return !types.containsKey(extra.name())
                || RESERVED.matcher(extra.name()).matches();
    }

    /** Each jar has a class loader of its own, which lives as long as the process. */
    private void load(Path jar) {
        Place place = new Place("plugins/" + jar.getFileName(), 0);
        try {
            // A class loader would pass over a damaged jar in silence.
            new JarFile(jar.toFile()).close();
            ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, TaskType.class.getClassLoader());
            for (TaskType type : ServiceLoader.load(TaskType.class, loader)) {
                if (types.putIfAbsent(type.name(), type) != null) {
                    errors.add(new ImportError(place, "there is already a task type '" + type.name() + "'"));
                }
            }
        } catch (IOException | ServiceConfigurationError | LinkageError | RuntimeException e) {
            errors.add(new ImportError(place, "the plug-in cannot be loaded: " + e));
        }
    }
}
