package dev.varve.state.internal.group;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SubsetWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes a group's files, streaming the activities from the store. */
final class GroupWriter {
    private static final int ACTIVITIES_FOR_EACH_SLICE = 1 << 14;
    private static final int MAX_SLICES = 64;
    /** How many vertices' properties a base holds in the heap at once. */
    private static final int VERTICES_AT_ONCE = 1 << 16;

    private final NumberedGraph graph;
    private final GroupSettings settings;

    GroupWriter(NumberedGraph graph, GroupSettings settings) {
        this.graph = graph;
        this.settings = settings;
    }

    /** Returns false, and writes nothing, for a base that is empty. */
    boolean write(GroupTask task, Path path) throws IOException {
        if (task.kind() == GroupTask.Kind.BASE) {
            return writeBase(task.start(), path);
        }
        GroupStatistics survey = new GroupStatistics(graph.segments(), task.region());
        boolean byVertex = task.kind() == GroupTask.Kind.BY_VERTEX;
        long slices =
                Math.min(MAX_SLICES, survey.activities / Math.min(settings.smallest(), ACTIVITIES_FOR_EACH_SLICE));
        Grid grid = byVertex ? Grid.forActivities(survey.activities) : Grid.byTime(survey.cuts((int) slices));
        try (SubsetWriter writer = new SubsetWriter(path, grid, graph.segments(), survey.vertices, survey.labels)) {
            // A slice is read whole, and would have to read the table of an order too.
            writer.arrange(byVertex ? survey.targets(settings.order()) : null, survey.load);
            for (ActivityCursor cursor = graph.segments().read(task.region().andProperties()); cursor.next(); ) {
                writer.add(cursor);
            }
            writer.finish();
        }
        return true;
    }

    /** Each vertex and edge is added at the time of its own latest addition, so that windows see it as before. */
    private boolean writeBase(long time, Path path) throws IOException {
        Snapshots start = Snapshots.at(time);
        BitSet labels = new BitSet();
        long[] edges = {0};
        VertexStates states = new VertexStates(graph, start, null, false, life -> {
            if (life.isIn(start, 0)) {
                labels.set(life.label);
                edges[0]++;
            }
        });
        BitSet vertices = new BitSet();
        IntStream.range(0, graph.vertexCount())
                .filter(vertex -> states.exists(vertex, 0))
                .forEach(vertices::set);
        if (vertices.isEmpty()) {
            return false;
        }
        // A vertex's addition needs some label, and nothing reads it.
        labels.set(0);
        try (SubsetWriter writer =
                new SubsetWriter(path, Grid.forActivities(edges[0]), graph.segments(), vertices, labels)) {
            for (int from = 0; from < graph.vertexCount(); from += VERTICES_AT_ONCE) {
                new BasePiece(writer, vertices, from, (int)
                                Math.min(graph.vertexCount(), (long) from + VERTICES_AT_ONCE))
                        .write(states, start);
            }
            writer.finish();
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        return true;
    }

    /** Writes a range of vertices, each just before its edges. */
    private final class BasePiece {
        private final SubsetWriter writer;
        private final BitSet vertices;
        private final Map<Integer, VertexStates.Interval> own = new HashMap<>();
        private final int to;
        private int next;

        BasePiece(SubsetWriter writer, BitSet vertices, int from, int to) {
            this.writer = writer;
            this.vertices = vertices;
            this.next = from;
            this.to = to;
        }

        void write(VertexStates states, Snapshots start) {
            states.forEachStretch(next, to, stretch -> {
                if (stretch.until() > start.last()) {
                    own.put(stretch.vertex(), stretch);
                }
            });
            graph.history(start)
                    .replay(Region.ALL.sources(next, to).upTo(start.last()).andProperties(), label -> true, life -> {
                        if (life.isIn(start, 0)) {
                            writeVerticesBefore(life.src + 1);
                            add(life.src, life.dst, life.label, life.addedAt, life.weight, life.properties);
                        }
                    });
            writeVerticesBefore(to);
        }

        private void writeVerticesBefore(int stop) {
            for (; next < stop; next++) {
                VertexStates.Interval stretch = own.get(next);
                if (vertices.get(next)) {
                    add(
                            next,
                            -1,
                            0,
                            stretch == null ? VertexStates.NEVER_ADDED : stretch.addedAt(),
                            Double.NaN,
                            stretch == null ? Map.of() : stretch.properties());
                }
            }
        }

        private void add(int src, int dst, int label, long time, double weight, Map<String, Object> properties) {
            try {
                writer.addMade(src, dst, label, time, weight, properties);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
