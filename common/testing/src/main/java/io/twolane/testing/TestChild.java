package io.twolane.testing;

import io.twolane.embedded.Child;
import io.twolane.embedded.Jvm;
import io.twolane.embedded.LogFile;
import io.twolane.embedded.PrivateFiles;
import io.twolane.embedded.Service;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** Runs one of the product's embedded services, straight from its module's classes, until the test JVM ends. */
final class TestChild {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final long POLL_MILLIS = 50;

    interface Factory<S extends Service> {
        S create(Jvm jvm, Path folder) throws IOException;
    }

    private TestChild() {}

    static <S extends Service> S start(String module, Factory<S> factory) {
        try {
            Path folder = Files.createTempDirectory("twolane-" + module);
            S service = factory.create(jvm(module), folder);
            Child child = new Child(service, new LogFile(Path.of("target", module + ".log")));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(child, folder)));
            while (!child.isReady()) {
                if (!child.isAlive() || child.sinceStart().compareTo(PATIENCE) > 0) {
                    throw new IllegalStateException(
                            module + " did not start:\n" + child.log().tail());
                }
                Thread.sleep(POLL_MILLIS);
            }
            return service;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static Jvm jvm(String module) throws IOException {
        Path target = Path.of(System.getProperty("twolane.checkout", "../.."), "apps", module, "target")
                .toAbsolutePath();
        Stream<Path> jars = Stream.of(
                        Files.readString(target.resolve("classpath")).split(File.pathSeparator))
                .map(Path::of);
        return new Jvm(Stream.concat(Stream.of(target.resolve("classes")), jars).toList());
    }

    private static void discard(Child child, Path folder) {
        ProcessHandle.of(child.pid()).ifPresent(process -> {
            process.destroyForcibly();
            process.onExit().join();
        });
        try {
            PrivateFiles.deleteTree(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
