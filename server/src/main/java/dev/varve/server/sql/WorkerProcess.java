package dev.varve.server.sql;

import dev.varve.server.http.Problem;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/** One run of {@link WorkerMain}, as the server sees it. */
final class WorkerProcess implements AutoCloseable {
    /** The heap that Flink and its planner need for themselves. */
    private static final long BASE_HEAP = 384L << 20;

    private static final int EXIT_OUT_OF_MEMORY = 3;

    private final ScratchFolder scratch = ScratchFolder.temporary();
    private final BlockingQueue<Reply> replies = new ArrayBlockingQueue<>(4);
    private final Thread reader = new Thread(this::readReplies, "varve-sql-replies");
    private final Process process;
    private final ObjectOutputStream statements;

    WorkerProcess(long memory, List<Path> jars) {
        try {
            ProcessBuilder builder =
                    new ProcessBuilder(command(memory, jars, Files.createDirectory(scratch.newPath())));
            builder.environment().remove("VARVE_TOKEN");
            boolean quiet = "off".equals(System.getProperty("org.slf4j.simpleLogger.defaultLogLevel"));
            process = builder.redirectError(quiet ? ProcessBuilder.Redirect.DISCARD : ProcessBuilder.Redirect.INHERIT)
                    .start();
            statements = new ObjectOutputStream(process.getOutputStream());
        } catch (IOException e) {
            scratch.close();
            throw new Problem(
                    500, "the process for SQL did not start (" + e.getMessage() + "); check the machine's memory.");
        }
        reader.setDaemon(true);
        reader.start();
    }

    void send(Statement statement) {
        try {
            statements.writeObject(statement);
            statements.reset();
            statements.flush();
        } catch (IOException e) {
            // The process has ended, as its next reply says.
        }
    }

    /** @throws CancellationException if the thread is interrupted */
    Reply take() {
        try {
            return replies.take();
        } catch (InterruptedException e) {
            throw new CancellationException("the statement was stopped");
        }
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Why the process has ended. */
    Problem failure() {
        return process.onExit().join().exitValue() == EXIT_OUT_OF_MEMORY
                ? Problem.tooLarge()
                : new Problem(
                        500,
                        "the process for SQL has ended unexpectedly; try again, or start the server with --verbose.");
    }

    /** Kills the process, and returns once it is gone. */
    @Override
    public void close() {
        try (scratch) {
            process.destroyForcibly().onExit().join();
            reader.interrupt();
            replies.clear();
            replies.offer(new Reply.Ended());
        }
    }

    private void readReplies() {
        try {
            try (ObjectInputStream in = new ObjectInputStream(process.getInputStream())) {
                while (true) {
                    replies.put((Reply) in.readObject());
                }
            } catch (IOException | ClassNotFoundException | OutOfMemoryError ended) {
                if (!process.waitFor(1, TimeUnit.SECONDS)) {
                    process.destroyForcibly();
                }
                replies.put(new Reply.Ended());
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    /** This JVM's own command, with another heap. */
    private static List<String> command(long memory, List<Path> jars, Path temporary) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.matches("(?s)-D(?!com\\.sun\\.management).*|--add-.*|-XX:SharedArchiveFile=.*"))
                .forEach(command::add);
        command.addAll(List.of(
                "-Xmx" + ((BASE_HEAP + memory) >> 20) + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "-XX:-UsePerfData",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-modules=jdk.incubator.vector",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                WorkerMain.class.getName(),
                Long.toString(memory)));
        jars.forEach(jar -> command.add(jar.toAbsolutePath().toString()));
        return command;
    }
}
