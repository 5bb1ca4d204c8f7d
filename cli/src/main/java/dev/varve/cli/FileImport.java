package dev.varve.cli;

import dev.varve.formats.read.KnownTimes;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphImport;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Imports files as one commit, with progress and a summary. */
final class FileImport {
    private final Console console;
    private final InputOptions options;
    private final boolean temporary;
    private volatile boolean sorting;

    /** @param temporary whether the store is a passing one that the user need not hear of */
    FileImport(Console console, InputOptions options, boolean temporary) {
        this.console = console;
        this.options = options;
        this.temporary = temporary;
    }

    void run(List<Path> files, GraphStore store, boolean directed) {
        long start = System.nanoTime();
        KnownTimes known = KnownTimes.NONE;
        if (store.exists()) {
            GraphView before = store.latest();
            known = new KnownTimes(before.timeScale(), before.firstTime().orElse(0));
        }
        GraphView graph;
        FileFeed feed;
        try (GraphImport adding = store.startImport(directed)) {
            feed = new FileFeed(console, options, files, known, adding::add);
            try (Progress progress = new Progress(console, () -> (sorting ? "Sorting " : "Read ") + feed.status())) {
                TimeScale scale = feed.read();
                sorting = true;
                graph = adding.commit(scale);
            }
        }
        String activities = Console.count(feed.activities(), "activity", "activities");
        console.say(
                temporary
                        ? "Read " + activities + "."
                        : String.format(
                                Locale.ROOT,
                                "Imported %s into %s as commit %d in %.1f s.",
                                activities,
                                store,
                                graph.commit(),
                                (double) (System.nanoTime() - start) / 1e9));
        feed.summarise();
        if (!temporary) {
            TimeScale scale = graph.timeScale();
            console.say("  the graph is " + (directed ? "directed" : "undirected") + ", takes "
                    + Console.size(graph.bytes()) + " and runs from "
                    + scale.format(graph.firstTime().orElse(0)) + " to "
                    + scale.format(graph.lastTime().orElse(0)));
        }
    }
}
