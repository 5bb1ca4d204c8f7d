package dev.varve.ingestjob.statetopic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How one vertex changes over the seals of a step, which are numbered from 0. Its own state must be given before its edges.
 * Each record is complete in itself: a part of a hub's has the out-degree that its edges lead to.
 */
final class VertexChanges {
    private static final int PART_BYTES = 256 << 10;
    private static final int BYTES_PER_EDGE = 60;

    private final StoredVertex vertex;
    private final StateOutput out;
    private final List<Period> periods = new ArrayList<>(2);

    // As the last record has them.
    private OwnState own;
    private long degree;

    /** @param value null if the edge is removed */
    record EdgeChange(
            EdgeKey key, boolean existed, @Nullable EdgeValue value) {
        /** About its length as JSON. */
        private int length() {
            return BYTES_PER_EDGE
                    + key.dst().length()
                    + key.label().length()
                    + (value == null || value.properties().isEmpty()
                            ? 0
                            : 2 * value.properties().toString().length());
        }
    }

    private static final class Period {
        final int seal;
        final List<EdgeChange> edges = new ArrayList<>();

        @Nullable
        OwnState own;

        long length;

        Period(int seal) {
            this.seal = seal;
        }
    }

    VertexChanges(StoredVertex vertex, StateOutput out) {
        this.vertex = vertex;
        this.out = out;
        own = vertex.own();
        degree = vertex.degree();
    }

    StoredVertex vertex() {
        return vertex;
    }

    /** Seals must come in order. */
    void setOwn(int seal, OwnState state) {
        if (!state.equals(vertex.own())) {
            period(seal).own = state;
            vertex.setOwn(state);
        }
    }

    /** Notes an edge's difference from the seal before, without storing it. */
    void noteEdge(int seal, EdgeKey key, @Nullable EdgeValue old, @Nullable EdgeValue value) {
        if (out.publishes() && !Objects.equals(old, value)) {
            Period period = period(seal);
            EdgeChange change = new EdgeChange(key, old != null, value);
            period.edges.add(change);
            period.length += change.length();
            if (seal == 0 && period.length > PART_BYTES) {
                write(period);
            }
        }
    }

    /** Stores and notes an edge, in a step with one seal. */
    void setEdge(EdgeKey key, @Nullable EdgeValue old, @Nullable EdgeValue value) {
        noteEdge(0, key, old, value);
        vertex.setEdge(key, old, value);
    }

    void finish() {
        vertex.save();
        if (out.publishes()) {
            periods.forEach(this::write);
        }
    }

    private void write(Period period) {
        OwnState state = Objects.requireNonNullElse(period.own, own);
        for (int from = 0, to = 0; from < period.edges.size() || !state.equals(own); from = to) {
            for (long length = 0; to < period.edges.size() && length <= PART_BYTES; to++) {
                EdgeChange change = period.edges.get(to);
                length += period.length > PART_BYTES ? change.length() : 0;
                degree += (change.value == null ? 0 : 1) - (change.existed ? 1 : 0);
            }
            own = state;
            out.add(period.seal, vertex.id(), own, degree, period.edges.subList(from, to));
        }
        period.edges.clear();
        period.length = 0;
    }

    private Period period(int seal) {
        int at = periods.size();
        while (at > 0 && periods.get(at - 1).seal >= seal) {
            at--;
        }
        if (at == periods.size() || periods.get(at).seal != seal) {
            periods.add(at, new Period(seal));
        }
        return periods.get(at);
    }
}
