package io.twolane.scheduler.builtin;

import io.twolane.scheduler.task.Attempt;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Every process of one attempt. They are found three ways, since each can be escaped: as descendants, as members of the
 * process group, and on Linux by a variable that they inherit.
 */
final class ProcessTree {
    private static final String MARK = "TWOLANE_ATTEMPT";
    private static final Duration GRACE = Duration.ofSeconds(3);
    private static final Duration PAUSE = Duration.ofMillis(10);

    private final Attempt attempt;

    ProcessTree(Attempt attempt) {
        this.attempt = attempt;
    }

    void mark(Map<String, String> environment) {
        environment.put(MARK, attempt.taskKey() + "/" + attempt.tryNumber());
    }

    /** Kills what a dead or frozen worker on this machine left of the task. */
    void killEarlierTries() {
        marked(number -> number < attempt.tryNumber()).forEach(ProcessHandle::destroyForcibly);
    }

    /** Asks with SIGTERM, waits a little, then kills. */
    void end(ProcessHandle root) throws IOException {
        Set<ProcessHandle> asked = members(root);
        asked.forEach(ProcessHandle::destroy);
        awaitEnd(asked);
        killGroup(root.pid());
        Set<ProcessHandle> left = members(root);
        left.addAll(asked);
        left.forEach(ProcessHandle::destroyForcibly);
        awaitEnd(left);
    }

    private Set<ProcessHandle> members(ProcessHandle root) {
        Set<ProcessHandle> members = new HashSet<>(marked(number -> number == attempt.tryNumber()));
        if (root.isAlive()) {
            members.add(root);
            root.descendants().forEach(members::add);
        }
        return members;
    }

    private Set<ProcessHandle> marked(IntPredicate tryNumber) {
        Pattern mark = Pattern.compile(MARK + "=" + attempt.taskKey() + "/(\\d{1,9})\0");
        return ProcessHandle.allProcesses()
                .filter(process -> {
                    Matcher found = mark.matcher(environmentOf(process));
                    return found.find() && tryNumber.test(Integer.parseInt(found.group(1)));
                })
                .collect(Collectors.toSet());
    }

    /** Empty for another user's process, for one that has just ended, and where there is no /proc. */
    private static String environmentOf(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/environ"), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    private static void killGroup(long leader) throws IOException {
        new ProcessBuilder("/bin/sh", "-c", "kill -KILL -" + leader)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .onExit()
                .join();
    }

    /** Only a parent can wait for a process, so this looks. A zombie counts as alive, but has no command. */
    private static void awaitEnd(Set<ProcessHandle> processes) {
        long deadline = System.nanoTime() + GRACE.toNanos();
        while (deadline - System.nanoTime() > 0
                && processes.stream()
                        .anyMatch(process ->
                                process.isAlive() && process.info().command().isPresent())) {
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }
}
