package dev.varve.benchmarks;

import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A temporary PostgreSQL server on loopback, with enough memory to hold its tables. */
final class Postgres implements AutoCloseable {
    private final Path binaries;
    private final Path data;
    private final int port = Bench.freePort();

    /** @param binaries the folder of {@code initdb} and {@code pg_ctl} */
    Postgres(Path binaries) throws IOException {
        this.binaries = binaries;
        data = Files.createTempDirectory("varve-postgres");
        if (isRoot()) {
            Files.setOwner(
                    data, data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
        run("initdb", "-U", "varve", "-A", "trust");
        run(
                "pg_ctl",
                "-w",
                "-l",
                data.resolve("log").toString(),
                "start",
                "-o",
                "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
                        + " -c shared_buffers=4GB -c work_mem=256MB -c maintenance_work_mem=2GB -c random_page_cost=1.1 -c jit=off -c fsync=off -c max_wal_size=8GB");
    }

    /** The binaries of the newest version installed from Debian's packages. */
    static Path installed() throws IOException {
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            return versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
        }
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + port + "/postgres?prepareThreshold=-1", "varve", "");
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl", "-w", "-m", "immediate", "stop");
        ScratchFolder.deleteTree(data);
    }

    /** Runs a program as the user postgres if this process is root, because PostgreSQL refuses to run as root. */
    private void run(String program, String... args) throws IOException {
        List<String> command = new ArrayList<>(isRoot() ? List.of("runuser", "-u", "postgres", "--") : List.of());
        command.addAll(List.of(binaries.resolve(program).toString(), "-D", data.toString()));
        command.addAll(List.of(args));
        Process process = new ProcessBuilder(command)
                .directory(data.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " failed");
        }
    }

    private static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }
}
