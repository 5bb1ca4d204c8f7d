package dev.varve.cypher.match;

import dev.varve.cypher.graph.Adjacency;
import dev.varve.cypher.runtime.Elements;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds each path of a {@link Traversal} that repeats no relationship. Where contacts must rise in time, it reads only the later ones. */
public final class DepthFirstSearch implements Step {
    private final Search search;
    private final Step next;
    private final Traversal traversal;
    /** Null unless only the round's length is wanted. */
    private final IterativeDeepening.@Nullable Round round;

    private final List<Level> levels = new ArrayList<>();

    /** The choice of one step. */
    private static final class Level {
        final Adjacency list;
        int side;
        int entry;
        /** The lanes of the path up to its vertex. */
        long lanes;
        /** Those in which the current entry is yet to be followed, since an edge may have another time in each. */
        long pending;

        long time;

        Level(Adjacency list) {
            this.list = list;
        }
    }

    private DepthFirstSearch(Search search, Step next, Traversal traversal, int relationship) {
        this.search = search;
        this.next = next;
        this.traversal = traversal;
        round = relationship < 0 ? null : search.rounds[relationship];
    }

    /** @param relationship its index if it is within an {@link IterativeDeepening}, or else negative */
    public static Step.Plan plan(Traversal traversal, int relationship) {
        return (search, next) -> new DepthFirstSearch(search, next, traversal, relationship);
    }

    @Override
    public void run(long lanes) {
        int min = round == null ? traversal.min() : round.length;
        int max = round == null ? traversal.max() : round.length;
        int base = search.used;
        int start = search.vertex[traversal.link().anchor()];
        if (min == 0) {
            arrive(start, base, lanes);
        }
        if (max > 0 && min <= max) {
            descend(0, start, lanes);
        }
        for (int depth = max > 0 && min <= max ? 0 : -1; depth >= 0; ) {
            Level level = levels.get(depth);
            search.used = base + depth;
            long held = advance(depth);
            if (held == 0) {
                depth--;
                continue;
            }
            search.push(level.list, level.entry);
            int vertex = level.list.tile.neighbor[level.entry];
            if (depth + 1 >= min) {
                arrive(vertex, base, held);
            }
            if (depth + 1 < max) {
                descend(++depth, vertex, held);
            }
        }
        search.used = base;
    }

    private void arrive(int vertex, int base, long lanes) {
        if (round != null) {
            round.reached |= lanes;
        }
        if ((lanes & search.wanted) != 0
                && (!traversal.targetBound()
                        || vertex == search.vertex[traversal.target().index()])) {
            traversal.bind(search, vertex, base);
            next.run(lanes & search.wanted);
        }
    }

    private void descend(int depth, int vertex, long lanes) {
        if (depth == levels.size()) {
            levels.add(new Level(search.newList()));
        }
        Level level = levels.get(depth);
        level.lanes = lanes;
        level.side = traversal.link().firstSide();
        open(depth, vertex);
    }

    private void open(int depth, int vertex) {
        Level level = levels.get(depth);
        if (traversal.maxSpan() >= 0 && search.graph.hasContacts() && depth > 0) {
            search.graph.findBetween(vertex, level.side == 0, earliest(depth), latest(depth), level.list);
        } else {
            search.graph.find(vertex, level.side == 0, level.list);
        }
        level.entry = level.list.from - 1;
        level.pending = 0;
    }

    /** Moves a level to its next step, and returns the lanes of the longer path; none at the end. */
    private long advance(int depth) {
        Level level = levels.get(depth);
        while (true) {
            search.frame.tick(1);
            long open = level.lanes & search.wanted & ~(round == null ? 0 : round.settled);
            level.pending &= open;
            if (level.pending != 0) {
                long held = traversal.maxSpan() < 0 ? level.pending : inTime(depth);
                level.pending &= traversal.maxSpan() < 0 ? 0 : ~search.frame.lanes;
                if (held != 0) {
                    return held;
                }
            } else if (open != 0 && ++level.entry < level.list.to) {
                level.pending = traversal.passing(search, level.list, level.entry, open);
            } else if (open != 0 && ++level.side <= traversal.link().lastSide()) {
                open(depth, level.list.vertex);
            } else {
                return 0;
            }
        }
    }

    /** Narrows the frame to some pending lanes in which the entry has one time, and returns them if that time suits. */
    private long inTime(int depth) {
        Level level = levels.get(depth);
        search.frame.lanes = level.pending;
        level.time = Elements.time(search.frame, level.list.relationship(level.entry));
        return depth == 0 || (level.time >= earliest(depth) && level.time <= latest(depth)) ? search.frame.lanes : 0;
    }

    private long earliest(int depth) {
        return traversal.backwards() ? levels.get(0).time - traversal.maxSpan() : levels.get(depth - 1).time + 1;
    }

    private long latest(int depth) {
        return traversal.backwards() ? levels.get(depth - 1).time - 1 : levels.get(0).time + traversal.maxSpan();
    }
}
