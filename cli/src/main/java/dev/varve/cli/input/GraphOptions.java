package dev.varve.cli.input;

import dev.varve.cli.terminal.Console;
import dev.varve.formats.read.ActivityFiles;
import dev.varve.queryjob.CommitFlag;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose the graph and the commit to read. */
public final class GraphOptions {
    @Option(
            names = "--graph",
            required = true,
            paramLabel = "DIR",
            description = "The store; or an edge file, or - for standard input, read as import would.")
    private String graph;

    @Mixin
    private CommitFlag commit;

    public void read(Console console, Consumer<StoreView> work) {
        read(console, ZoneOffset.UTC, work);
    }

    /** @param zone for a file's times that name none */
    public void read(Console console, ZoneId zone, Consumer<StoreView> work) {
        try (ScratchFolder scratch = isFile(graph) ? ScratchFolder.temporary() : null) {
            work.accept(commit.open(
                    scratch == null ? Store.named(graph) : imported(console, Path.of(graph), zone, scratch)));
        }
    }

    public void requireStore() {
        if (isFile(graph)) {
            throw new BadInputException("a cluster reads a store, and " + graph + " is a file; import it first.");
        }
    }

    public static boolean isFile(String location) {
        Path graph = Path.of(location);
        return graph.equals(ActivityFiles.STANDARD_INPUT) || (Files.exists(graph) && !Files.isDirectory(graph));
    }

    public static Store imported(Console console, Path file, ZoneId zone, ScratchFolder scratch) {
        Store store = Store.at(scratch.newPath());
        try {
            FileImport.run(console, InputOptions.inZone(zone), List.of(file), store, false, FileImport.Mode.TEMPORARY);
        } catch (BadInputException e) {
            Message advised =
                    Message.of("%s Only varve import takes such flags, so import the file first.", e.message());
            throw e.message().withoutParameters().equals(e.message()) ? e : new BadInputException(advised, e);
        }
        return store;
    }
}
