package dev.varve.state;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import java.net.URI;
import java.nio.file.Path;
import java.util.ServiceLoader;

/** The folder that holds one graph's history. Any number of threads and processes may use it at once. */
public abstract class GraphStore {
    /** Only Varve extends this class. */
    @Internal
    protected GraphStore() {}

    /** The store in a folder, which need not exist until the first import. */
    public static GraphStore at(Path folder) {
        return provider().at(folder);
    }

    /**
     * The store at a URI of one of Flink's file systems, such as {@code s3://bucket/graph}. This needs {@code flink-core}.
     *
     * @throws BadInputException if there is no such file system
     */
    public static GraphStore at(URI location) {
        return provider().at(location);
    }

    /** Whether anything has been committed. */
    public abstract boolean exists();

    /**
     * The graph at its newest commit.
     *
     * @throws BadInputException if there is no graph here
     */
    public abstract GraphView latest();

    /**
     * The graph as it was at a commit.
     *
     * @throws BadInputException if there is no such commit
     */
    public abstract GraphView atCommit(long number);

    /**
     * Starts an import, whose activities become visible atomically.
     *
     * @param directed whether edges have a direction; the graph's first commit fixes this
     * @throws BadInputException if {@code directed} does not match the graph, or the folder holds other files
     */
    public abstract GraphImport startImport(boolean directed);

    private static StoreProvider provider() {
        return ServiceLoader.load(StoreProvider.class, GraphStore.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "the META-INF/services folder of varve-state is missing; keep it when you merge jars"));
    }
}
