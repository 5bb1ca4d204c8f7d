package dev.varve.queryjob;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.step.Program;
import dev.varve.queryjob.question.AlgorithmRows;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.Plan;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RichMapPartitionFunction;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.restartstrategy.RestartStrategies;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.util.Collector;

/** A whole question as one Flink job that writes its rows to a file, for a cluster that nobody waits on. */
@SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
public final class QueryJob {
    /** The accumulators of what a person should know of the answer, and of the cells kept from being formulas. */
    public static final String NOTICES = "notices";

    public static final String GUARDED = "guarded cells";

    /** The client cannot know the tasks' heaps. */
    private static final int USUAL_BATCH = 32;

    /** Gelly's operators for all snapshots run side by side, and each takes a share of the managed memory. */
    private static final int MOST_GELLY_SNAPSHOTS = 8;

    private static final int ATTEMPTS = 4;

    private QueryJob() {}

    /** For a client to submit. */
    public static Plan plan(Analysis analysis, Tuning tuning, RowFile output) {
        ExecutionEnvironment flink = new ExecutionEnvironment(new Configuration());
        return flink.createProgramPlan(build(flink, analysis, tuning, output));
    }

    public static List<URI> jars(Analysis analysis) {
        return analysis.computation() instanceof Program program ? program.jars() : List.of();
    }

    /** Returns the job's name. */
    static String build(ExecutionEnvironment flink, Analysis analysis, Tuning tuning, RowFile output) {
        flink.setParallelism(tuning.parallelism());
        if (flink.getConfiguration()
                .getOptional(RestartStrategyOptions.RESTART_STRATEGY)
                .isEmpty()) {
            flink.setRestartStrategy(RestartStrategies.fixedDelayRestart(ATTEMPTS - 1, 1000));
        }
        BatchPlan.Source source = BatchPlan.Source.of(analysis);
        DataSet<Envelope> results = analysis.computation() instanceof Program
                ? DeltaJob.results(
                        flink,
                        BatchPlan.of(
                                analysis,
                                tuning,
                                tuning.batchSize() > 0 ? tuning.batchSize() : USUAL_BATCH,
                                output.parts()))
                : onGelly(flink, analysis);
        results.sortPartition(Envelope.KEY, Order.ASCENDING)
                .setParallelism(1)
                .name("Order the blocks")
                .mapPartition(new WriteRows(source, output))
                .setParallelism(1)
                .name("Write rows")
                .output(new DiscardingOutputFormat<>())
                .setParallelism(1)
                .name("Done");
        output.prepare();
        return "Varve: " + output.shape().algorithm() + " in "
                + analysis.snapshots().size() + " snapshots of " + source.store();
    }

    private static DataSet<Envelope> onGelly(ExecutionEnvironment flink, Analysis analysis) {
        if (analysis.snapshots().size() > MOST_GELLY_SNAPSHOTS) {
            throw new BadInputException("on a cluster, Gelly's algorithms take up to " + MOST_GELLY_SNAPSHOTS
                    + " snapshots in a job; run several.");
        }
        return IntStream.range(0, analysis.snapshots().size())
                .mapToObj(i -> GellyRows.blocks(flink, analysis, i))
                .reduce(DataSet::union)
                .orElseThrow();
    }

    private static final class WriteRows extends RichMapPartitionFunction<Envelope, Integer> {
        private final BatchPlan.Source source;
        private final RowFile output;

        WriteRows(BatchPlan.Source source, RowFile output) {
            this.source = source;
            this.output = output;
        }

        @Override
        public void mapPartition(Iterable<Envelope> results, Collector<Integer> none) throws IOException {
            ListAccumulator<String> notices = new ListAccumulator<>();
            long guarded = output.write(writer -> {
                AlgorithmRows rows = new AlgorithmRows(output.shape(), source.open(), writer, notices::add);
                ResultBlock.deliver(
                        ResultFile.unparked(results.iterator(), output.parts()),
                        source.snapshots(),
                        source.selection(),
                        rows);
                rows.finish();
            });
            getRuntimeContext().addAccumulator(NOTICES, notices);
            getRuntimeContext().addAccumulator(GUARDED, new LongCounter(guarded));
        }
    }
}
