package dev.varve.cli.generate;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A binary tree with the root 1, in which vertex {@code n} has the children {@code 2n} and {@code 2n + 1}. */
record TreeHistory(long seed, long vertices) implements Generator {

    @Override
    public void play(Consumer<Activity> receiver) {
        SplittableRandom random = new SplittableRandom(seed);
        for (long child = 2; child <= vertices; child++) {
            long time = START + 1000 * (child - 2);
            Activity edge = Activity.edge(time, Op.ADD_EDGE, Long.toString(child / 2), Long.toString(child));
            receiver.accept(edge.withWeight(1 + random.nextInt(9)));
        }
    }
}
