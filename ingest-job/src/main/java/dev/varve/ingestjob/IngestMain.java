package dev.varve.ingestjob;

import dev.varve.cluster.JobArguments;
import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.state.internal.store.Store;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.flink.client.program.StreamPlanEnvironment;
import org.apache.flink.configuration.PipelineOptionsInternal;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The job jar's main class, with the flags of {@code varve ingest}. */
@Command(name = "varve-ingest.jar")
public final class IngestMain {
    private static final Logger LOG = LoggerFactory.getLogger(IngestMain.class);
    /** In application mode nobody watches the start, and the brokers may still be starting, so the claim is retried. */
    private static final int MAX_ATTEMPTS = 60;

    @Mixin
    private IngestFlags flags;

    private IngestMain() {}

    public static IngestFlags parse(String... args) {
        IngestMain main = new IngestMain();
        JobArguments.parse(new CommandLine(main), args);
        return main.flags;
    }

    public static void main(String[] args) throws Exception {
        JobArguments.run(() -> execute(parse(args)));
    }

    private static void execute(IngestFlags flags) throws Exception {
        StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
        Store store = flags.store();
        IngestSettings settings = flags.settings(store);
        // With high availability, a new JobManager runs this again but recovers the old job, which must keep its claim.
        Optional<String> fixed = flink.getConfiguration().getOptional(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID);
        String owner = fixed.orElseGet(() -> UUID.randomUUID().toString());
        // The dashboard's Show Plan also runs this, and must not take the topic from a running job.
        IngestPlan plan = flink instanceof StreamPlanEnvironment
                ? new IngestPlan(settings, store.location(), "", 0, owner, 0, 0)
                : claim(store, settings, owner, fixed.isPresent() ? MAX_ATTEMPTS : 1);
        flink.setParallelism(flags.parallelism().or(flink.getParallelism()));
        flink.execute(ClusterIngest.dataflow(flink, plan, flags));
    }

    private static IngestPlan claim(Store store, IngestSettings settings, String owner, int attempts)
            throws InterruptedException {
        try {
            Consumer<Message> warnings = warning -> LOG.warn("Warning: {}", warning.spell(Spelling.COMMAND_LINE));
            TopicPreview.check(store, settings, warnings);
            settings.state().ifPresent(topic -> topic.check(store, settings.topic(), warnings));
            return IngestPlan.claim(store, settings, owner);
        } catch (BrokerException unreachable) {
            if (attempts == 1) {
                throw unreachable;
            }
            Thread.sleep(2000);
            return claim(store, settings, owner, attempts - 1);
        }
    }
}
