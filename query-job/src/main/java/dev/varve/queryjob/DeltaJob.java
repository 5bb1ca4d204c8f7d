package dev.varve.queryjob;

import java.util.ArrayList;
import org.apache.flink.api.common.Plan;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.DataSource;
import org.apache.flink.api.java.operators.DeltaIteration;
import org.apache.flink.configuration.Configuration;

/**
 * The dataflow for consecutive batches. The workset holds blocks of changed values, each addressed to the partition
 * that needs it. The solution set holds blocks of results; a lane enters it once it has converged everywhere.
 */
@SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
final class DeltaJob {
    private DeltaJob() {}

    /** A job in which each task writes its result blocks to a file. */
    static Plan plan(BatchPlan batch, String resultFolder) {
        ExecutionEnvironment flink = new ExecutionEnvironment(new Configuration());
        results(flink, batch).output(new ResultWriter(resultFolder)).name("Write results");
        return flink.createProgramPlan(batch.source().jobName());
    }

    static DataSet<Envelope> results(ExecutionEnvironment flink, BatchPlan batch) {
        flink.getConfig().disableGenericTypes();
        flink.setParallelism(batch.partitions());
        DataSet<Envelope> noResults = nothing(flink).name("No results yet");
        DataSet<Envelope> noMessages = nothing(flink).name("No messages yet");

        DeltaIteration<Envelope, Envelope> iteration = noResults
                .iterateDelta(noMessages, Integer.MAX_VALUE, Envelope.KEY)
                .name("Until every lane converges");
        // Blocks are large and written once: Flink's paged hash table would only cap their total size.
        iteration.setSolutionSetUnManaged(true);
        DataSet<Envelope> sent = iteration
                .getWorkset()
                .partitionCustom((Integer partition, int count) -> partition, Envelope.PARTITION)
                .name("Deliver blocks")
                .mapPartition(new Superstep(batch))
                .name("Step on the partition");
        DataSet<Envelope> results = sent.filter(Envelope::isResult).name("Converged lanes");
        DataSet<Envelope> messages = sent.filter(each -> !each.isResult()).name("Changed blocks");

        return iteration.closeWith(results, messages);
    }

    private static DataSource<Envelope> nothing(ExecutionEnvironment flink) {
        return flink.fromCollection(new ArrayList<>(), TypeInformation.of(Envelope.class));
    }
}
