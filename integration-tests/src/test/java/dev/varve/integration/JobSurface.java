package dev.varve.integration;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.state.internal.storage.Locations;
import dev.varve.testkit.Await;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.executiongraph.AccessExecutionJobVertex;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.state.KeyedBackendSerializationProxy;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;

/** Lists what savepoints and monitoring rely on in the streaming job: operator ids, state names and metrics. */
final class JobSurface {
    private static final Pattern METRIC = Pattern.compile("\"0\\.((?:Admit|Version_vertices|Commit)\\.\\w+)\"");
    private static final Pattern FLINKS_OWN = Pattern.compile(".*\\.(num|current|split|busy|idle|debloat).*");

    private JobSurface() {}

    /** Also leaves the edge from a to b in the graph. */
    static List<String> lines(LiveGraph live, Path work) throws Exception {
        // The last activity lies ahead of the clock, so it waits for its seal in keyed state.
        live.send(List.of(
                Activity.edge(1000, Op.ADD_EDGE, "a", "b"),
                Activity.edge(2000, Op.ADD_EDGE, "b", "c"),
                Activity.edge(System.currentTimeMillis() + 3_600_000, Op.ADD_EDGE, "c", "a")));
        try (LiveGraph.Running running =
                live.start(1, null, live.settings(Duration.ofMillis(500), live.topic + ".changes"))) {
            live.awaitStored();
            Await.until(() -> live.stream().position().sealed() >= 2000);
            MiniCluster flink = running.job().cluster().flink();
            JobID job = running.job().job().orElseThrow();
            List<String> lines = metrics(flink, job);
            String savepoint = flink.triggerSavepoint(job, work.toString(), false, SavepointFormatType.CANONICAL)
                    .join();
            lines.addAll(state(savepoint));
            return lines;
        }
    }

    private static List<String> metrics(MiniCluster flink, JobID job) {
        URI address = flink.getRestAddress().join();
        List<String> lines = new ArrayList<>();
        for (AccessExecutionJobVertex vertex :
                flink.getExecutionGraph(job).join().getVerticesTopologically()) {
            String path = "/jobs/" + job + "/vertices/" + vertex.getJobVertexId() + "/metrics";
            Await.until(() -> Surface.get(address, path).contains("numRecordsIn"));
            METRIC.matcher(Surface.get(address, path))
                    .results()
                    .map(metric -> metric.group(1))
                    .filter(FLINKS_OWN.asMatchPredicate().negate())
                    .forEach(metric -> lines.add("metric of the job " + metric));
        }
        return lines;
    }

    /** An operator's id is the hash of its uid. */
    private static List<String> state(String savepoint) throws IOException {
        ClassLoader loader = JobSurface.class.getClassLoader();
        List<String> lines = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(
                Files.newInputStream(Locations.localPath(savepoint).resolve("_metadata")))) {
            for (OperatorState operator :
                    Checkpoints.loadCheckpointMetadata(in, loader, savepoint).getOperatorStates()) {
                String name = "operator " + operator.getOperatorID();
                lines.add(name + " has " + operator.getMaxParallelism() + " key groups");
                for (OperatorSubtaskState task : operator.getStates()) {
                    task.getManagedOperatorState().stream()
                            .flatMap(handle -> handle.getStateNameToPartitionOffsets().keySet().stream())
                            .forEach(state -> lines.add(name + " has the state " + state));
                    for (KeyedStateHandle handle : task.getManagedKeyedState()) {
                        var header = new KeyedBackendSerializationProxy<String>(loader);
                        try (var bytes =
                                new DataInputViewStreamWrapper(((StreamStateHandle) handle).openInputStream())) {
                            header.read(bytes);
                        }
                        header.getStateMetaInfoSnapshots()
                                .forEach(state -> lines.add(name + " has the keyed state " + state.getName()));
                    }
                }
            }
        }
        return lines;
    }
}
