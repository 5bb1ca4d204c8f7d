package dev.varve.cli.generate;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Edges by R-MAT (Chakrabarti, Zhan and Faloutsos 2004) with the quadrant chances 0.57, 0.19, 0.19 and 0.05, added at
 * uniform times within a year. A removal comes at a uniform time between its addition and the year's end.
 */
record RmatHistory(long seed, int scale, long additions, double removals, boolean weighted) implements Generator {
    @Override
    public void play(Consumer<Activity> receiver) {
        SplittableRandom random = new SplittableRandom(seed);
        long key = random.nextLong();
        for (long i = 0; i < additions; i++) {
            int src = 0;
            int dst = 0;
            for (int level = 0; level < scale; level++) {
                double dice = random.nextDouble();
                src = src << 1 | (dice >= 0.76 ? 1 : 0);
                dst = dst << 1 | ((dice >= 0.57 && dice < 0.76) || dice >= 0.95 ? 1 : 0);
            }
            int second = random.nextInt(SECONDS_IN_YEAR);
            int weight = 1 + random.nextInt(255);
            Activity added = Activity.edge(START + 1000L * second, Op.ADD_EDGE, shuffled(src, key), shuffled(dst, key));
            receiver.accept(weighted ? added.withWeight(weight) : added);
            if (random.nextDouble() < removals) {
                long later = second + random.nextLong(SECONDS_IN_YEAR - second);
                receiver.accept(Activity.edge(START + 1000 * later, Op.REMOVE_EDGE, added.src(), added.dst()));
            }
        }
    }

    /** Each of these steps is one to one on numbers of {@code scale} bits. */
    private String shuffled(int vertex, long key) {
        long mask = (1L << scale) - 1;
        long id = vertex;
        for (int round = 0; round < 4; round++) {
            id = (id * 0x9e3779b97f4a7c15L + Long.rotateLeft(key, 16 * round)) & mask;
            id ^= id >>> ((scale + 1) / 2);
        }
        return Long.toString(id);
    }
}
