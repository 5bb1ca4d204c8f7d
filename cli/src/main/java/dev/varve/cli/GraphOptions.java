package dev.varve.cli;

import dev.varve.formats.read.ActivityFiles;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.StoreException;
import dev.varve.state.storage.Scratch;
import java.io.IOException;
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
    private Path graph;

    @Option(names = "--commit", paramLabel = "N", description = "Read this commit and not the newest.")
    private @Nullable Long commit;

    void read(Console console, Consumer<GraphView> work) {
        if (!graph.equals(ActivityFiles.STANDARD_INPUT) && (Files.isDirectory(graph) || !Files.exists(graph))) {
            work.accept(opened(GraphStore.at(graph)));
            return;
        }
        try (Scratch scratch = Scratch.temporary()) {
            GraphStore store = GraphStore.at(scratch.newPath());
            new FileImport(console, new InputOptions(), true).run(List.of(graph), store, true);
            work.accept(view(store));
        } catch (IOException e) {
            throw StoreException.failed("make a temporary store", e);
        }
    }

    private GraphView view(GraphStore store) {
        return commit == null ? store.latest() : store.atCommit(commit);
    }

    /** The newest commit may be replaced and expired between finding it and opening its files. */
    private GraphView opened(GraphStore store) {
        for (GraphView view = view(store); ; ) {
            try {
                view.numbered();
                return view;
            } catch (StoreException e) {
                GraphView newer = view(store);
                if (newer.commit() == view.commit()) {
                    throw e;
                }
                view = newer;
            }
        }
    }
}
