package dev.varve.cli.input;

import dev.varve.cli.terminal.Console;
import dev.varve.formats.read.ActivityFiles;
import dev.varve.formats.read.InputPaths;
import dev.varve.queryjob.CommitFlag;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.View;
import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose the graph and the commit to read. */
public final class GraphOptions {
    /** What a store may hold before its first commit. */
    private static final Set<String> STORE_FOLDERS =
            Set.of("tmp", "segments", "checkpoints", "skipped", "continuous", "seals", "receipts", "lost+found");

    @Option(
            names = "--graph",
            required = true,
            paramLabel = "DIR",
            description =
                    "The store; or an edge file, a folder of them, or - for standard input, read as import would.")
    private String graph;

    @Mixin
    private CommitFlag commit;

    public void read(Console console, Consumer<StoreView> work) {
        read(console, View.ALL, work);
    }

    /** @param view its zone applies to a file's times that name none */
    public void read(Console console, View view, Consumer<StoreView> work) {
        try (ScratchFolder scratch = isFile(graph) ? ScratchFolder.temporary() : null) {
            work.accept(commit.open(
                    scratch == null
                            ? Store.named(graph)
                            : imported(console, Path.of(graph), InputOptions.through(view), scratch)));
        }
    }

    public void requireStore() {
        if (isFile(graph)) {
            throw new BadInputException("a cluster reads a store, and " + graph + " is none; import it first.");
        }
    }

    /** Whether the location stands for files to read, as opposed to a store or the place for one. */
    public static boolean isFile(String location) {
        Path graph = Path.of(location);
        String[] names = graph.toFile().list();
        if (names != null) {
            return !Files.isDirectory(graph.resolve("commits"))
                    && !STORE_FOLDERS.containsAll(Stream.of(names)
                            .filter(name -> !name.startsWith("."))
                            .toList());
        }
        return graph.equals(ActivityFiles.STANDARD_INPUT)
                || Files.exists(graph)
                || (!Locations.isUri(location) && InputPaths.isPattern(graph));
    }

    public static Store imported(Console console, Path file, InputOptions options, ScratchFolder scratch) {
        Store store = Store.at(scratch.newPath());
        try {
            FileImport.run(console, options, List.of(file), store, false, FileImport.Mode.TEMPORARY);
        } catch (BadInputException e) {
            Message advised =
                    Message.of("%s Only varve import takes such flags, so import the file first.", e.message());
            throw e.message().withoutParameters().equals(e.message()) ? e : new BadInputException(advised, e);
        }
        return store;
    }
}
