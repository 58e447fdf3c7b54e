package io.twolane.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Makes a Java client of an OpenAPI document with OpenAPI Generator, and compiles a program that uses it. */
final class GeneratedClient {
    /** Maven puts it there before the integration tests. */
    private static final Path GENERATOR = Path.of("target", "tools", "openapi-generator-cli.jar");

    private GeneratedClient() {}

    static URLClassLoader build(String document, Path program, Path folder) throws IOException, InterruptedException {
        generate(Files.writeString(folder.resolve("openapi.json"), document), folder);
        Path classes = Files.createDirectory(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-nowarn",
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path"),
                program.toString()));
        try (Stream<Path> files = Files.walk(folder.resolve("src/main/java"))) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int exit = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertThat(exit).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        return new URLClassLoader(new URL[] {classes.toUri().toURL()}, GeneratedClient.class.getClassLoader());
    }

    /** The generator validates the document first. */
    private static void generate(Path document, Path folder) throws IOException, InterruptedException {
        Path log = folder.resolve("generator.log");
        Process generator = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-jar",
                        GENERATOR.toString(),
                        "generate",
                        "--generator-name=java",
                        "--library=apache-httpclient",
                        "--input-spec=" + document,
                        "--output=" + folder,
                        "--global-property=apiDocs=false,modelDocs=false,apiTests=false,modelTests=false",
                        "--additional-properties=openApiNullable=false,useJakartaEe=true,supportUrlQuery=false")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(generator.waitFor()).as(Files.readString(log)).isZero();
        } finally {
            generator.destroy();
        }
    }
}
