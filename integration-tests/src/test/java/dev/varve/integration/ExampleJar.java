package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.algorithms.program.GraphProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The examples as a user's jar. They are not on the tests' class path, so they can come only from it. */
final class ExampleJar {
    static final Path PATH = build();

    private ExampleJar() {}

    /** Compiles one program, in the default package, into a jar in a new folder. */
    static Path of(Path folder, String name, String source) throws IOException {
        Path classes = folder.resolve("classes");
        Files.writeString(
                Files.createDirectories(classes.resolve("META-INF/services")).resolve(GraphProgram.class.getName()),
                name);
        Path jar = folder.resolve(name + ".jar");
        run(
                "javac",
                "-proc:none",
                Files.writeString(classes.resolve(name + ".java"), source).toString());
        run("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), ".");
        return jar;
    }

    private static void run(String tool, String... args) {
        assertThat(java.util.spi.ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, args))
                .isZero();
    }

    private static Path build() {
        Path jar = Path.of("target", "examples-" + ProcessHandle.current().pid() + ".jar");
        jar.toFile().deleteOnExit();
        run("jar", "--create", "--file", jar.toString(), "-C", "../examples/target/classes", ".");
        return jar;
    }
}
