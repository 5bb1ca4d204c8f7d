package dev.varve.state.internal.store;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.SnapshotEdge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Builds stores for tests. */
final class Stores {
    private Stores() {}

    static StoreView add(Store store, boolean directed, List<Activity> activities) {
        try (StoreImport adding = store.startImport(directed)) {
            activities.forEach(adding::add);
            return adding.commit(TimeScale.MILLIS);
        }
    }

    static List<SnapshotEdge> edges(StoreView graph, Snapshots snapshots) {
        List<SnapshotEdge> edges = new ArrayList<>();
        graph.edges(snapshots, edges::add);
        return edges;
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }
}
