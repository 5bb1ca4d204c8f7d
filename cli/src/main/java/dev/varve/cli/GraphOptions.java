package dev.varve.cli;

import dev.varve.formats.read.ActivityFiles;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.storage.Scratch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which graph a reading command reads. */
final class GraphOptions {
    @Option(
            names = "--graph",
            required = true,
            paramLabel = "DIR",
            description = "The store; or an edge file, or - for standard input, read as import would.")
    private String graph;

    @Option(names = "--commit", paramLabel = "N", description = "Read this commit and not the newest.")
    private @Nullable Long commit;

    void read(Console console, Consumer<GraphView> work) {
        try (Scratch scratch = isFile(graph) ? Scratch.temporary() : null) {
            work.accept((scratch == null ? GraphStore.named(graph) : imported(console, Path.of(graph), scratch))
                    .opened(commit));
        }
    }

    void requireStore() {
        if (isFile(graph)) {
            throw new BadInputException("a cluster reads a store, and " + graph + " is a file; import it first.");
        }
    }

    static boolean isFile(String location) {
        Path graph = Path.of(location);
        return graph.equals(ActivityFiles.STANDARD_INPUT) || (Files.exists(graph) && !Files.isDirectory(graph));
    }

    static GraphStore imported(Console console, Path file, Scratch scratch) {
        GraphStore store = GraphStore.at(scratch.newPath());
        try {
            FileImport.run(console, new InputOptions(), List.of(file), store, false, FileImport.Mode.TEMPORARY);
        } catch (BadInputException e) {
            String message = String.valueOf(e.getMessage());
            throw message.contains(" --")
                    ? new BadInputException(
                            message + " Only varve import takes such flags, so import the file first.", e)
                    : e;
        }
        return store;
    }
}
