package dev.varve.cypher.runtime;

import java.util.function.ToLongFunction;

/** {@code SKIP} and {@code LIMIT}, which count each lane's rows. */
public record Page(ToLongFunction<Frame> skip, ToLongFunction<Frame> limit) implements Stage {
    @Override
    public boolean seesAllRows() {
        return true;
    }

    /** How many of each lane's rows it looks at. */
    public long end(Frame frame) {
        long end = skip.applyAsLong(frame) + limit.applyAsLong(frame);
        return end < 0 ? Long.MAX_VALUE : end;
    }

    @Override
    public Sink open(Frame frame, Sink next) {
        long first = skip.applyAsLong(frame);
        long end = end(frame);
        long[] seen = new long[frame.graph.laneCount()];
        long[] wanted = {end == first ? 0 : Sink.ALL};
        return lanes -> {
            long passed = 0;
            for (long left = lanes & wanted[0]; left != 0; left &= left - 1) {
                long count = ++seen[Long.numberOfTrailingZeros(left)];
                passed |= count > first ? Long.lowestOneBit(left) : 0;
                wanted[0] &= count == end ? ~Long.lowestOneBit(left) : Sink.ALL;
            }
            if (passed != 0) {
                wanted[0] &= next.accept(passed);
            }
            return wanted[0];
        };
    }
}
