package dev.varve.cli.input;

import static java.util.Objects.requireNonNull;

import dev.varve.cli.output.OutputFile;
import dev.varve.cli.terminal.Console;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.state.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Saves skipped rows as they were written, each under a comment that says why, so they can be fixed and imported. */
final class BadRows implements AutoCloseable {
    private static final int SHOWN = 5;

    private final Console console;
    private final @Nullable Path path;
    private @Nullable OutputFile file;
    private String header = "";
    private long count;

    /** @param path null to only count them */
    BadRows(Console console, @Nullable Path path) {
        this.console = console;
        this.path = path;
    }

    /** A file name that is unique to this run. */
    static Path newFileIn(Path folder) {
        return folder.resolve("bad-rows-" + Instant.now().toString().replaceAll("[-:]", "") + ".txt");
    }

    long count() {
        return count;
    }

    void add(BadInputException problem, String ownHeader, String row) {
        if (++count <= SHOWN) {
            console.say(Message.of("Skipped %s", problem.message()));
        }
        if (path == null) {
            return;
        }
        try {
            if (file == null) {
                Files.createDirectories(requireNonNull(path.toAbsolutePath().getParent()));
                file = new OutputFile(path, console);
            }
            String reason = problem.message().spell(Spelling.COMMAND_LINE).replaceAll("[\"\\p{Cntrl}]", "'");
            file.writer().write((ownHeader.equals(header) ? "" : ownHeader + "\n") + "# " + reason + "\n" + row + "\n");
            header = ownHeader;
        } catch (IOException e) {
            throw StoreException.failed("save the bad rows in " + path, e);
        }
    }

    /** To be called before anything is committed or sent. */
    void finish() {
        Optional.ofNullable(file).ifPresent(OutputFile::finish);
    }

    void summarise() {
        if (count > 0) {
            console.say("  skipped " + Console.count(count, "bad row", "bad rows")
                    + (path == null ? "" : ", saved in " + path));
        }
    }

    @Override
    public void close() {
        Optional.ofNullable(file).ifPresent(OutputFile::close);
    }
}
