package dev.varve.algorithms.library.community;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SimpleProgram;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;
import java.util.List;

/**
 * Communities by label propagation as LDBC Graphalytics defines it: in each round, every vertex takes the most frequent
 * label among its in- and out-neighbours, and ties go to the smallest. A lane is counted only if a neighbour has
 * changed in it, and only if the neighbours' labels differ from those in the previous lane.
 */
public final class LabelPropagation extends PartitionStep {
    private static final Parameter<Integer> ITERATIONS =
            Parameter.rounds("iterations", 0, "How many rounds.").withDefault("10");

    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "cdlp",
            "Find communities by label propagation, each named by an id.",
            List.of(new ResultColumn("community", ResultColumn.Type.VERTEX)),
            List.of(ITERATIONS),
            "every=1mo distribution",
            context -> program(context.get(ITERATIONS)));

    private static final int ARCS_PER_TASK = 1 << 14;

    private final int rounds;
    private final Mirrors mirrors = new Mirrors(batch);
    private final List<Arcs> sides = batch.symmetric() ? List.of(batch.arcs()) : List.of(batch.arcs(), batch.inArcs());
    private final int[] tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
    private final LaneInts labels = new LaneInts(0, batch.rows(), batch.lanes());
    private final LaneInts next = new LaneInts(batch.ownFrom(), batch.ownTo(), batch.lanes());
    /** The lanes in which a row's label changed in the last round. */
    private long[] changed = new long[batch.rows()];
    /** The lanes in which a row's label differs from its label in the previous lane. */
    private final long[] borders = new long[batch.rows()];

    private int round;

    private static Program program(int rounds) {
        return new SimpleProgram(
                2 * Integer.BYTES, (batch, kernel, workers) -> new LabelPropagation(rounds, batch, workers));
    }

    private LabelPropagation(int rounds, Batch batch, WorkerPool workers) {
        super(batch, workers);
        this.rounds = rounds;
        workers.forRows(0, batch.rows(), 1 << 10, row -> labels.fill(row, batch.allLanes(), batch.vertices()[row]));
        Arrays.fill(changed, batch.allLanes());
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        if (round++ >= rounds) {
            return 0;
        }
        mirrors.receive(inbox, (row, lanes, in) -> {
            labels.read(row, lanes, in);
            changed[row] = lanes;
            findBorders(row);
        });
        long[] moved = new long[batch.rows()];
        workers.forEach(tasks.length - 1, task -> {
            LabelCounter counter = new LabelCounter();
            for (int row = tasks[task]; row < tasks[task + 1]; row++) {
                moved[row] = elect(row, counter);
            }
        });
        workers.forOwnRows(batch, row -> adopt(row, moved[row]));
        changed = moved;
        mirrors.send(outbox, row -> round < rounds ? moved[row] : 0, Integer.BYTES, labels::write);
        return round < rounds ? Arrays.stream(moved).reduce(0, (a, b) -> a | b) : 0;
    }

    /** Chooses the row's next labels, and returns the lanes in which they differ from the current ones. */
    private long elect(int row, LabelCounter counter) {
        long stale = 0;
        long differing = 0;
        int votes = 0;
        for (Arcs arcs : sides) {
            votes += arcs.count(row);
            for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                long lanes = arcs.lanes()[arc];
                stale |= lanes & changed[arcs.ends()[arc]];
                differing |= (lanes ^ (lanes << 1)) | (lanes & borders[arcs.ends()[arc]]);
            }
        }
        long counted = stale & (differing | ~(stale << 1));
        long moved = 0;
        int label = -1;
        long collected = 0;
        for (long left = stale; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            if ((counted >>> lane & 1) != 0) {
                if ((collected >>> lane & 1) == 0) {
                    collected = counted & (Lanes.all(counter.open(votes, lane, batch.lanes())) << lane);
                    collect(row, collected, counter);
                }
                label = counter.winner(lane);
            }
            next.values[next.at(row) + lane] = label;
            moved |= label == labels.get(row, lane) ? 0 : 1L << lane;
        }
        return moved;
    }

    /** Fetches each neighbour's labels once for all lanes. */
    private void collect(int row, long lanes, LabelCounter counter) {
        for (Arcs arcs : sides) {
            for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
                int at = labels.at(arcs.ends()[arc]);
                for (long left = arcs.lanes()[arc] & lanes; left != 0; left &= left - 1) {
                    int lane = Long.numberOfTrailingZeros(left);
                    counter.cast(lane, labels.values[at + lane]);
                }
            }
        }
    }

    private void adopt(int row, long moved) {
        for (long left = moved; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            labels.values[labels.at(row) + lane] = next.get(row, lane);
        }
        if (moved != 0) {
            findBorders(row);
        }
    }

    private void findBorders(int row) {
        borders[row] = 0;
        for (int lane = 1; lane < batch.lanes(); lane++) {
            borders[row] |= labels.get(row, lane) == labels.get(row, lane - 1) ? 0 : 1L << lane;
        }
    }

    @Override
    public double value(int row, int lane) {
        return labels.get(row, lane);
    }
}
