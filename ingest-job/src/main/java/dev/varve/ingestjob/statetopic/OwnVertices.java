package dev.varve.ingestjob.statetopic;

import java.util.concurrent.CancellationException;
import java.util.function.Predicate;

/** One task's vertices in a table, with the output for their changes. */
record OwnVertices(VertexTable table, Predicate<String> owned, StateOutput out) {
    boolean owns(String id) {
        return owned.test(id);
    }

    /** The caller must {@link VertexChanges#finish} it. */
    VertexChanges open(String id) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the task was stopped");
        }
        return new VertexChanges(new StoredVertex(table, id), out);
    }

    /** Removes the vertices that pass a test, with their out-edges. */
    void removeIf(Predicate<String> gone) {
        table.forEachVertex(id -> {
            if (gone.test(id)) {
                VertexChanges changes = open(id);
                changes.setOwn(0, OwnState.ABSENT);
                changes.vertex()
                        .edgeKeys()
                        .forEach(key -> changes.setEdge(key, changes.vertex().edge(key), null));
                changes.finish();
            }
        });
    }
}
