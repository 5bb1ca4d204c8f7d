package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** The examples as a user's jar. They are not on the tests' class path, so they can come only from it. */
final class ExampleJar {
    static final Path PATH = build();

    private ExampleJar() {}

    private static Path build() {
        Path jar = Path.of("target", "examples-" + ProcessHandle.current().pid() + ".jar");
        jar.toFile().deleteOnExit();
        int exit = java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                        System.out,
                        System.err,
                        "--create",
                        "--file",
                        jar.toString(),
                        "-C",
                        "../examples/target/classes",
                        ".");
        assertThat(exit).isZero();
        return jar;
    }
}
