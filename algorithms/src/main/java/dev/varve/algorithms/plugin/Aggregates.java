package dev.varve.algorithms.plugin;

import dev.varve.algorithms.program.Combiner;
import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A program's global aggregates in every lane, or one thread's or one partition's part of them. */
record Aggregates(List<Combiner> combiners, double[] values) {
    Aggregates(List<Combiner> combiners) {
        this(combiners, new double[combiners.size() * Lanes.MAX_LANES]);
        Arrays.setAll(values, i -> combiners.get(i / Lanes.MAX_LANES).identity());
    }

    /** Combines parts in order. An empty part is ignored. */
    static Aggregates of(List<Combiner> combiners, List<double[]> parts) {
        Aggregates all = new Aggregates(combiners);
        for (double[] part : parts) {
            for (int i = 0; i < part.length; i++) {
                all.add(i / Lanes.MAX_LANES, i % Lanes.MAX_LANES, part[i]);
            }
        }
        return all;
    }

    void add(int index, int lane, double value) {
        values[index * Lanes.MAX_LANES + lane] = combiners.get(index).combine(get(index, lane), value);
    }

    double get(int index, int lane) {
        return values[Objects.checkIndex(index, combiners.size()) * Lanes.MAX_LANES + lane];
    }
}
