package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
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
                        "-XX:+IgnoreUnrecognizedVMOptions",
                        "-XX:+UseTransparentHugePages",
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName()),
                args);
    }

    /** A command that runs until it is closed. */
    record Service(Process process) implements AutoCloseable {
        @Override
        public void close() {
            process.destroy();
            process.onExit().join();
        }
    }

    Service start(Object... args) {
        try {
            return new Service(builder(List.of(launcher.toString()), args)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void awaitPort(int port) {
        for (int tries = 0; tries < 600; tries++) {
            try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return;
            } catch (IOException notYet) {
                LockSupport.parkNanos(100_000_000);
            }
        }
        throw new IllegalStateException("nothing listens on port " + port);
    }

    /** Arguments that are lists are spread out. */
    private static ProcessBuilder builder(List<String> start, Object... args) {
        List<String> command = new ArrayList<>(start);
        Arrays.stream(args)
                .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
                .forEach(arg -> command.add(arg.toString()));
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    private Run run(List<String> start, Object... args) {
        try {
            long started = System.nanoTime();
            Process process = builder(start, args).start();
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
