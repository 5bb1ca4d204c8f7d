package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs commands in fresh processes, with their files in one folder. */
final class Bench {
    private final Path launcher;
    private final Path folder;

    /** What a process wrote to standard output, and how long it took. */
    record Run(List<String> lines, double seconds) {}

    Bench(Path launcher, Path folder) {
        this.launcher = launcher;
        this.folder = folder;
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    Run varve(Object... args) {
        return run(List.of(launcher.toString()), args);
    }

    /** A main class of this module. */
    Run java(Class<?> main, Object... args) {
        return run(
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:MaxRAMPercentage=50",
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName()),
                args);
    }

    /** Arguments that are lists are spread out. */
    private Run run(List<String> start, Object... args) {
        List<String> command = new ArrayList<>(start);
        Arrays.stream(args)
                .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
                .forEach(arg -> command.add(arg.toString()));
        try {
            long started = System.nanoTime();
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new IllegalStateException("failed: " + Arrays.toString(args));
            }
            return new Run(output.lines().toList(), (double) (System.nanoTime() - started) / 1e9);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
