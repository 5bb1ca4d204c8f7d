package dev.varve.cli;

import dev.varve.ingestjob.EmbeddedIngest;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "ingest",
        description = "Take in a Kafka topic's activities as they come, exactly once. The same command resumes.",
        footer = {
            "  varve ingest --graph live --bootstrap-servers localhost:9092 --topic calls --snapshot-every 1m",
            "  varve ingest --graph g --bootstrap-servers localhost:9092 --topic t --snapshot-every 1d --until-end"
        })
final class IngestCommand implements Runnable {
    private final Console console;

    @Option(
            names = "--graph",
            required = true,
            paramLabel = "DIR",
            description = "The store, which is made if need be.")
    private Path graph;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private IngestOptions ingest;

    @Option(
            names = "--checkpoint-every",
            paramLabel = "D",
            description = "How often to commit what has arrived. By default 1s.")
    private String checkpointEvery = "1s";

    @Option(
            names = "--checkpoint-dir",
            paramLabel = "DIR",
            description = "For Flink's checkpoints. By default checkpoints in the store.")
    private @Nullable Path checkpoints;

    @Option(
            names = "--from-savepoint",
            paramLabel = "DIR",
            description = "Start from this savepoint and not the last checkpoint.")
    private @Nullable Path savepoint;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "Flink tasks. By default one for each core, up to 4.")
    private int parallelism = EngineOptions.DEFAULT_JOB_TASKS;

    IngestCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        GraphStore store = ImportCommand.writableStore(graph);
        IngestSettings settings = ingest.settings(store, kafka);
        Duration interval = Durations.of(checkpointEvery);
        EngineOptions.requireParallelism(parallelism);
        if (interval.toMillis() < 10) {
            throw new BadInputException("--checkpoint-every is " + checkpointEvery + "; give 10ms or more.");
        } else if (savepoint != null && settings.untilEnd()) {
            throw new BadInputException(
                    "a savepoint's job reads on without end; leave out --from-savepoint, since the store knows where to go on.");
        } else if (savepoint != null && !Files.exists(savepoint)) {
            throw new BadInputException(
                    "there is no savepoint at " + savepoint + "; check the path, or start without one.");
        }
        var options = new EmbeddedIngest.Options(
                parallelism, interval, checkpoints == null ? graph.resolve("checkpoints") : checkpoints, savepoint);
        AtomicReference<EmbeddedIngest> running = new AtomicReference<>();
        try (StopHook hook =
                        new StopHook(() -> Optional.ofNullable(running.get()).ifPresent(EmbeddedIngest::stop));
                EmbeddedIngest job = new EmbeddedIngest(store, settings, options);
                IngestStatus status = new IngestStatus(store, settings)) {
            running.set(job);
            console.say("Ingesting " + kafka.topic + " into " + graph + "; Flink's REST API is at "
                    + job.cluster().address() + ".");
            try (Progress progress = new Progress(console, status::line)) {
                job.run(console::say);
            }
            console.say(status.summary());
        }
    }
}
