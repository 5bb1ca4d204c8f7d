package dev.varve.queryjob;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.EngineProvider;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.step.Computation;
import dev.varve.schemas.Message;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;

/** An engine on Flink, which can also put all of a request into one job for another cluster. */
@SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
interface DataflowProvider extends EngineProvider {
    /** @param spillFolder a folder that all tasks share */
    DataSet<Envelope> results(
            ExecutionEnvironment flink,
            AlgorithmRequest request,
            EngineSettings settings,
            String spillFolder,
            Consumer<Message> notices);

    static DataflowProvider of(Computation computation) {
        return Stream.of(new FlinkEngine.Provider(), new GellyEngine.Provider())
                .filter(provider -> computation.engines().contains(provider.name()))
                .findFirst()
                .orElseThrow();
    }
}
