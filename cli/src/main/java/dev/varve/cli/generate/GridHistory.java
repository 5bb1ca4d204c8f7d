package dev.varve.cli.generate;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A square of streets, whose vertex {@code n} lies in row {@code n / side}. Nine in ten streets are there from the
 * start, and the others open at uniform times within a year. Each has a weight from 1 to 255.
 */
record GridHistory(long seed, int side) implements Generator {

    @Override
    public void play(Consumer<Activity> receiver) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int vertex = 0; vertex < side * side; vertex++) {
            if (vertex % side + 1 < side) {
                street(vertex, vertex + 1, random, receiver);
            }
            if (vertex / side + 1 < side) {
                street(vertex, vertex + side, random, receiver);
            }
        }
    }

    private static void street(int a, int b, SplittableRandom random, Consumer<Activity> receiver) {
        long time = START + (random.nextInt(10) > 0 ? 0 : 1000L * random.nextInt(SECONDS_IN_YEAR));
        int weight = 1 + random.nextInt(255);
        Activity forth = Activity.edge(time, Op.ADD_EDGE, Integer.toString(a), Integer.toString(b));
        receiver.accept(forth.withWeight(weight));
        receiver.accept(
                Activity.edge(time, Op.ADD_EDGE, forth.dst(), forth.src()).withWeight(weight));
    }
}
