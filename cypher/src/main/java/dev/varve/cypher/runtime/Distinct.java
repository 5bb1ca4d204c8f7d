package dev.varve.cypher.runtime;

import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;

/** Passes on each combination of some slots' values once for each lane. */
public record Distinct(int[] slots) implements Stage {
    private static final int BYTES_PER_ENTRY = 40;

    @Override
    public boolean seesAllRows() {
        return true;
    }

    @Override
    public Sink open(Frame frame, Sink next) {
        Object2LongOpenHashMap<Object> seen = new Object2LongOpenHashMap<>();
        Holding holding = new Holding(frame.limits);
        return new Sink() {
            @Override
            public long accept(long lanes) {
                Object key = Equivalence.keyOfAll(frame.read(slots));
                long before = seen.getLong(key);
                if ((lanes & ~before) == 0) {
                    return ALL;
                } else if (before == 0) {
                    holding.add(BYTES_PER_ENTRY, key);
                }
                seen.put(key, before | lanes);
                return next.accept(lanes & ~before);
            }

            @Override
            public void finish(long lanes) {
                holding.release();
            }
        };
    }
}
