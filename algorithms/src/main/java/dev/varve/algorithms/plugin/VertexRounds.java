package dev.varve.algorithms.plugin;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.ProgramFacts;
import dev.varve.algorithms.program.Vertex;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.state.query.Direction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a {@link VertexProgram}, a round in each superstep. Each row pulls its neighbours' {@link Messages}. */
final class VertexRounds extends ProgramRounds {
    /** If at most one in this many arcs carries messages, only the rows at their ends pull. */
    private static final int FEW_ARCS = 16;

    private static final int WOKEN_PER_TASK = 1 << 10;

    private final VertexProgram program;
    // The arcs along which a row gets messages, and those along which it sends.
    private final List<Arcs> sources;
    private final List<Arcs> targets;
    private final int[] tasks;
    private final Map<Boolean, LaneInts> degrees = new ConcurrentHashMap<>();
    /** All false between rounds. */
    private final boolean[] awake = new boolean[batch.rows()];
    // For a monotone program, each row's best outgoing message and its worst value; otherwise empty.
    private final double[] best;
    private final double[] worst;
    /** Null unless the program's combiner is a sum. */
    private final @Nullable SummedMessages summed;

    private long[] @Nullable [] sent = new long[batch.rows()][];
    private long[] @Nullable [] next = new long[batch.rows()][];
    // The own rows that have messages in sent and in next.
    private IntArrayList senders = new IntArrayList();
    private IntArrayList earlierSenders = new IntArrayList();
    private double[] vertexCounts = {};
    private boolean started;
    /** The number of this partition's arcs that carry the messages in {@link #sent}. */
    private long busyArcs;

    VertexRounds(
            VertexProgram program, ProgramFacts facts, int maxRounds, Batch batch, Kernel kernel, WorkerPool workers) {
        super(program, facts.aggregates(), maxRounds, batch, workers);
        this.program = program;
        boolean both = facts.direction() == Direction.BOTH && !batch.symmetric();
        boolean out = facts.direction() == Direction.OUT;
        sources = both ? List.of(batch.inArcs(), batch.arcs()) : List.of(out ? batch.inArcs() : batch.arcs());
        targets = both ? sources : List.of(out ? batch.arcs() : batch.inArcs());
        tasks = sources.get(0).split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
        best = new double[facts.monotone() && program.combiner() != Combiner.SUM ? batch.rows() : 0];
        worst = new double[best.length];
        summed = program.combiner() == Combiner.SUM ? new SummedMessages(program, batch, kernel) : null;
    }

    @Override
    long runRound(Inbox inbox, Outbox outbox) {
        if (!started) {
            started = true;
            outbox.total(batch.countOwn(IntStream.range(batch.ownFrom(), batch.ownTo())));
            return batch.allLanes();
        } else if (++round > maxRounds) {
            unconverged = inbox.busy();
            return 0;
        } else if (round == 0) {
            vertexCounts = inbox.totals();
        } else {
            aggregated = Aggregates.of(combiners, inbox.parts());
        }
        boolean everyRow =
                receive(inbox) || round == 0 || busyArcs > sources.get(0).ends().length / FEW_ARCS;
        List<Cursor> cursors = everyRow ? visitAll() : visitWoken();
        earlierSenders = senders;
        senders = new IntArrayList();
        cursors.forEach(cursor -> senders.addAll(cursor.sendingRows));
        long[] @Nullable [] spare = sent;
        sent = next;
        next = spare;
        busyArcs = cursors.stream().mapToLong(cursor -> cursor.arcs).sum();
        List<double[]> parts =
                cursors.stream().map(cursor -> cursor.part.values()).toList();
        outbox.total(Aggregates.of(combiners, parts).values());
        mirrors.forEach((partition, row) -> send(partition, row, outbox));
        return cursors.stream().mapToLong(cursor -> cursor.active).reduce(0, (a, b) -> a | b);
    }

    private void send(int partition, int row, Outbox outbox) {
        long[] messages = sent[row];
        if (messages != null) {
            int bytes = Integer.BYTES + messages.length * Long.BYTES;
            ByteBuffer out = outbox.entry(partition, batch.vertices()[row], messages[0], bytes);
            out.putInt(messages.length);
            Arrays.stream(messages).forEach(out::putLong);
        }
    }

    /** Stores the ghosts' messages, and returns whether there are any. */
    private boolean receive(Inbox inbox) {
        batch.forEachGhost((owner, row) -> sent[row] = null);
        boolean[] any = {false};
        mirrors.receive(inbox, (row, lanes, in) -> {
            long[] messages = new long[in.getInt()];
            Arrays.setAll(messages, i -> in.getLong());
            sent[row] = messages;
            any[0] = true;
        });
        return any[0];
    }

    private List<Cursor> visitAll() {
        if (summed != null) {
            summed.expand(sent, workers);
        }
        MessageCombiner order = new MessageCombiner(program);
        workers.forRows(0, best.length, 1 << 12, row -> best[row] = order.best(sent[row]));
        return workers.map(tasks.length - 1, i -> new Cursor().visitRange(tasks[i], tasks[i + 1]));
    }

    /** Visits only senders and their targets. A long path takes a round per vertex, so halted rows must be free. */
    private List<Cursor> visitWoken() {
        IntArrayList woken = new IntArrayList();
        senders.forEach((int row) -> {
            wake(row, woken);
            for (Arcs arcs : targets) {
                for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                    wake(arcs.ends()[arc], woken);
                }
            }
        });
        earlierSenders.forEach((int row) -> next[row] = awake[row] ? next[row] : null);
        woken.forEach((int row) -> awake[row] = false);
        return workers.mapRanges(
                0, woken.size(), WOKEN_PER_TASK, (from, to) -> new Cursor().visitEach(woken.subList(from, to)));
    }

    private void wake(int row, IntArrayList woken) {
        if (!awake[row] && batch.isOwn(row)) {
            awake[row] = true;
            woken.add(row);
        }
    }

    private final class Cursor extends RowCursor implements Vertex {
        private final MessageCombiner combiner = new MessageCombiner(program);
        private final Messages messages = new Messages();
        private final IntArrayList sendingRows = new IntArrayList();
        private @Nullable LaneInts outDegrees;
        private @Nullable LaneInts inDegrees;
        private long active;
        private long arcs;
        private int lane;
        private boolean halted;

        Cursor visitRange(int from, int to) {
            List<LaneValues.Doubles> sums = new ArrayList<>();
            for (int side = 0; side < sources.size() && summed != null && round > 0; side++) {
                sums.add(summed.sum(sources.get(side), from, to));
            }
            for (row = from; row < to; row++) {
                long present = batch.presence()[row];
                long own = round == 0 ? present : activeLanes();
                for (int side = 0; side < sources.size() && round > 0; side++) {
                    if (summed != null) {
                        combiner.takeSums(
                                sums.get(side), row, own | summed.reaching(sources.get(side), row, present & ~own));
                    } else if (best.length > 0) {
                        combiner.gatherBetter(sources.get(side), row, present, sent, best, worst[row]);
                    } else {
                        combiner.gather(sources.get(side), row, sent);
                    }
                }
                update(own | combiner.filled());
            }
            return this;
        }

        Cursor visitEach(IntList rows) {
            for (int i = 0; i < rows.size(); i++) {
                row = rows.getInt(i);
                sources.forEach(side -> combiner.gather(side, row, sent));
                update(activeLanes() | combiner.filled());
            }
            return this;
        }

        private long activeLanes() {
            long[] own = sent[row];
            return own == null ? 0 : own[0];
        }

        private void update(long lanes) {
            for (long left = lanes; left != 0; left &= left - 1) {
                lane = Long.numberOfTrailingZeros(left);
                halted = false;
                values.set(row, lane, round == 0 ? program.initial(this) : program.update(this, combiner.remove(lane)));
                if (!halted) {
                    messages.add(lane, program.message(this));
                }
            }
            if (lanes != 0 && worst.length > 0) {
                worst[row] = combiner.worst(values, row, batch.presence()[row]);
            }
            long[] sending = messages.take(next[row]);
            next[row] = sending;
            if (sending != null) {
                sendingRows.add(row);
                active |= sending[0];
                for (Arcs side : targets) {
                    arcs += side.count(row);
                }
            }
        }

        @Override
        public double value() {
            return values.get(row, lane);
        }

        @Override
        public double property(String name) {
            return propertyIn(name, lane);
        }

        @Override
        public int outDegree() {
            if (outDegrees == null) {
                outDegrees = degrees(true);
            }
            return outDegrees.get(row, lane);
        }

        @Override
        public int inDegree() {
            if (inDegrees == null) {
                inDegrees = degrees(false);
            }
            return inDegrees.get(row, lane);
        }

        /** Degrees are counted only if the program asks for them. */
        private LaneInts degrees(boolean leaving) {
            return degrees.computeIfAbsent(
                    leaving, out -> LaneInts.degrees(batch, out ? batch.arcs() : batch.inArcs(), workers));
        }

        @Override
        public long vertexCount() {
            return (long) vertexCounts[lane];
        }

        @Override
        public void halt() {
            halted = true;
        }

        @Override
        public void aggregate(int index, double value) {
            part.add(index, lane, value);
        }

        @Override
        public double aggregated(int index) {
            return aggregated.get(index, lane);
        }
    }
}
