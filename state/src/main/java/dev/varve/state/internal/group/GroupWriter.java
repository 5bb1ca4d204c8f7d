package dev.varve.state.internal.group;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexReplay;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.segment.SubsetWriter;
import dev.varve.state.internal.view.Windows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a group's files, streaming the activities from the store. */
public record GroupWriter(NumberedGraph graph, GroupSettings settings) {
    private static final int ACTIVITIES_PER_SLICE = 1 << 14;
    private static final int MAX_SLICES = 64;
    /** How many vertices' properties a base holds in the heap at once. */
    private static final int VERTICES_AT_ONCE = 1 << 16;

    /** Returns false, and writes nothing, for a base that is empty. */
    boolean write(GroupTask task, Path path) throws IOException {
        if (task.kind() == GroupTask.Kind.BASE) {
            return writeBase(task.start(), path);
        }
        writeLayout(graph.segments(), task.region(), task.kind() == GroupTask.Kind.BY_VERTEX, settings, path);
        return true;
    }

    /** Writes a region's activities by vertex, or by time. */
    public static void writeLayout(Segments history, Region region, boolean byVertex, GroupSettings settings, Path path)
            throws IOException {
        GroupStatistics statistics = new GroupStatistics(history, region);
        long slices = Math.min(MAX_SLICES, statistics.activities / Math.min(settings.smallest(), ACTIVITIES_PER_SLICE));
        Grid grid = byVertex ? Grid.forActivities(statistics.activities) : Grid.byTime(statistics.cuts((int) slices));
        try (SubsetWriter writer = new SubsetWriter(path, grid, history, statistics.vertices, statistics.labels)) {
            // Slices are read whole, so reordering their targets would only add a table to read.
            writer.arrange(byVertex ? statistics.targets(settings.order()) : null, statistics.load);
            for (ActivityCursor cursor = history.read(region.andProperties()); cursor.next(); ) {
                writer.add(cursor);
            }
            writer.finish();
        }
    }

    /**
     * Writes the graph as of a time, unless it is empty. Each vertex and edge keeps the time of its latest addition, so that
     * windows still treat it the same.
     */
    public boolean writeBase(long time, Path path) throws IOException {
        Snapshots start = Snapshots.at(time);
        BitSet labels = new BitSet();
        long[] edges = {0};
        VertexStates states = new VertexStates(graph, start, null, false, edge -> {
            if (edge.isIn(start, 0)) {
                labels.set(edge.label);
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
        states.replay().forEachInterval(List.of(), state -> {
            if (state.until() > time) {
                state.labels()
                        .forEach(label -> labels.set(graph.segments().labels().find(label)));
            }
        });
        Grid grid = Grid.forActivities(edges[0]);
        try (SubsetWriter writer = new SubsetWriter(path, grid, graph.segments(), vertices, labels)) {
            for (int from = 0; from < graph.vertexCount(); from += VERTICES_AT_ONCE) {
                int to = (int) Math.min(graph.vertexCount(), (long) from + VERTICES_AT_ONCE);
                writeRange(writer, vertices, from, to, states, start);
            }
            writer.finish();
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        return true;
    }

    /** Writes a range of vertices, each just before its edges. */
    private void writeRange(
            SubsetWriter writer, BitSet vertices, int from, int to, VertexStates states, Snapshots start) {
        Map<Integer, VertexReplay.Interval> own = new HashMap<>();
        states.replay().forEachInterval(from, to, interval -> {
            if (interval.until() > start.last()) {
                own.put(interval.vertex(), interval);
            }
        });
        int[] next = {vertices.nextSetBit(from)};
        IntConsumer writeVerticesBefore = stop -> {
            for (; next[0] >= 0 && next[0] < stop; next[0] = vertices.nextSetBit(next[0] + 1)) {
                writeVertex(writer, next[0], own.get(next[0]));
            }
        };
        Region region = Region.ALL.sources(from, to).upTo(start.last()).andProperties();
        graph.history(start).replay(region, Windows.at(start), edge -> {
            if (edge.isIn(start, 0)) {
                writeVerticesBefore.accept(edge.src + 1);
                writer.addSynthetic(edge.src, edge.dst, edge.label, edge.addedAt, edge.weight, edge.properties);
            }
        });
        writeVerticesBefore.accept(to);
    }

    /** One addition has the properties, and one more each label. */
    private void writeVertex(SubsetWriter writer, int vertex, VertexReplay.@Nullable Interval state) {
        long addedAt = state == null ? VertexReplay.NEVER_ADDED : state.addedAt();
        writer.addSynthetic(vertex, -1, -1, addedAt, Double.NaN, state == null ? Map.of() : state.properties());
        for (String label : state == null ? List.<String>of() : state.labels()) {
            writer.addSynthetic(vertex, -1, graph.segments().labels().find(label), addedAt, Double.NaN, Map.of());
        }
    }
}
