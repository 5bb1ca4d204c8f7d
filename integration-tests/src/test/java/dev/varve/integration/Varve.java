package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Main;
import dev.varve.cli.terminal.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs the command as a user does. */
final class Varve {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** For a process that computes little, the optimising compiler only takes a core. */
    static final String QUICK_START = "-XX:TieredStopAtLevel=1";

    /** What a command did. */
    record Outcome(int exit, String out, String err) {
        /** The rows of its CSV, for one that must have succeeded. */
        List<String> rows() {
            assertThat(exit).as(err).isZero();
            return out.lines().skip(1).toList();
        }
    }

    private Varve() {}

    /** In this process. */
    static Outcome run(Object... args) {
        return piping("", args);
    }

    /** A command, with a graph added to it, must end with exit 2, one sentence and no results. */
    static void assertRefused(String command, Path graph, String advice) {
        Outcome outcome = run(Stream.concat(Stream.of(command.split(" ")), Stream.of("--graph", graph))
                .toArray());
        assertThat(outcome.exit()).as(outcome.err()).isEqualTo(2);
        assertThat(outcome.err()).startsWith("varve: ").contains(advice).hasLineCount(1);
        assertThat(outcome.out()).isEmpty();
    }

    static Outcome piping(String input, Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = Console.embedded(
                new ByteArrayInputStream(input.getBytes(UTF_8)), out, new PrintStream(err, true, UTF_8));
        int exit = Main.run(console, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Outcome(exit, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** In a process of its own, with its standard error joined to its output. */
    static ProcessBuilder process(List<String> jvmFlags, Object... args) {
        List<String> command = new ArrayList<>(List.of(
                JAVA,
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(jvmFlags);
        command.add(Main.class.getName());
        Arrays.stream(args).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    static boolean isInstalled(String program) {
        return Stream.of(System.getenv("PATH").split(":"))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    static Outcome finish(ProcessBuilder builder) throws IOException, InterruptedException {
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Outcome(process.waitFor(), output, output);
    }
}
