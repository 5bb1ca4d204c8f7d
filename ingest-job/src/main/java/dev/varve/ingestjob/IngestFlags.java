package dev.varve.ingestjob;

import static org.apache.flink.configuration.CheckpointingOptions.CHECKPOINTING_INTERVAL;
import static org.apache.flink.configuration.CheckpointingOptions.CHECKPOINTS_DIRECTORY;

import dev.varve.cluster.Parallelism;
import dev.varve.formats.mapping.Mapping;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.AvroRecords;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.kafka.wire.SchemaRegistry;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Durations;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code varve ingest}, which the job jar takes too. */
public final class IngestFlags {
    @Option(names = "--graph", paramLabel = "DIR", description = "The store; created if missing.")
    private @Nullable String location;

    @Mixin
    private KafkaFlags options;

    @Option(
            names = "--snapshot-every",
            paramLabel = "D",
            description = "Seal a snapshot at each boundary of D, such as 1m or 1d.")
    private @Nullable String period;

    @Option(names = "--until-end", description = "Stop at the topic's current end.")
    private boolean untilEnd;

    @Option(names = "--undirected", description = "Make a graph in which a b and b a are one edge.")
    private boolean undirected;

    @Mixin
    private MappingFlags mappingFlags = new MappingFlags("1d");

    @Option(
            names = "--max-out-of-order",
            paramLabel = "D",
            description = "How far an activity may lag its partition before it is late. By default 5s.")
    private @Nullable String outOfOrder;

    @Option(
            names = "--idle-timeout",
            paramLabel = "D",
            description = "How long an idle partition delays seals. By default 5s.")
    private String idleTimeout = "5s";

    @Option(
            names = "--changes-topic",
            paramLabel = "TOPIC",
            description = "Publish each seal and each new vertex version here.")
    private String changesTopic = "";

    @Option(
            names = "--state-topic",
            paramLabel = "TOPIC",
            description = "Publish how each sealed snapshot's vertices and edges differ from the last, exactly once.")
    private String stateTopic = "";

    @Option(
            names = "--dead-letter-topic",
            paramLabel = "TOPIC",
            description = "Where rejected records go. By default TOPIC.dead-letters.")
    private @Nullable String deadLetterTopic;

    @Option(names = "--max-record-bytes", paramLabel = "N", description = "Reject larger records. By default 524288.")
    private int maxRecordBytes = 512 << 10;

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "Where to find the schemas of Confluent-framed Avro and JSON.")
    private @Nullable String registry;

    @Option(
            names = "--writer-schema",
            paramLabel = "FILE",
            description = "Another schema that single-object Avro is written with. Repeatable.")
    private List<Path> writerSchemas = new ArrayList<>();

    @Option(
            names = "--accept-gap",
            description = "Continue even if Kafka has deleted unread records, or the topic was recreated.")
    private boolean acceptGap;

    @Option(names = "--no-compaction", description = "Leave compaction and the expiry of commits to varve compact.")
    private boolean noCompaction;

    @Option(names = "--retain", paramLabel = "D", description = "Keep the commits of the last D. By default 7d.")
    private String retain = "7d";

    @Option(
            names = "--checkpoint-every",
            paramLabel = "D",
            description = "How often to commit what has arrived. By default 1s.")
    private @Nullable String checkpointEvery;

    @Option(
            names = "--checkpoint-dir",
            paramLabel = "DIR",
            description = "For Flink's checkpoints. By default checkpoints in the store.")
    private @Nullable String checkpoints;

    @Option(
            names = "--from-savepoint",
            paramLabel = "DIR",
            description = "Start from this savepoint instead of the last checkpoint.")
    private @Nullable String savepoint;

    @Mixin
    private Parallelism parallelism;

    public Store store() {
        return Store.toWrite(location());
    }

    /** The store, if one is named. Only a dry run needs none. */
    public Optional<Store> givenStore() {
        return Optional.ofNullable(location).map(Store::toWrite);
    }

    private String location() {
        if (location == null) {
            throw new BadInputException("ingest needs --graph DIR; add it.");
        }
        return location;
    }

    public Parallelism parallelism() {
        return parallelism;
    }

    /** @param remoteDefault the default checkpoint folder if the store is remote */
    public EmbeddedIngest.Options embedded(Path remoteDefault, int dashboardPort) {
        if (Stream.of(checkpoints, savepoint).anyMatch(folder -> folder != null && Locations.isUri(folder))) {
            throw new BadInputException(
                    "without --cluster, checkpoints and savepoints must be on this machine; give a path.");
        }
        Path inStore = Locations.isUri(location())
                ? null
                : Locations.localPath(location()).resolve("checkpoints");
        Path folder =
                checkpoints != null ? Locations.localPath(checkpoints) : inStore != null ? inStore : remoteDefault;
        Path restored = savepoint == null ? null : Locations.localPath(savepoint);
        int tasks = parallelism.orFewOf(Runtime.getRuntime().availableProcessors());
        return new EmbeddedIngest.Options(tasks, checkpointEvery(), folder, restored, dashboardPort);
    }

    /** The settings to add to a cluster's own, which apply unless a flag overrides them. */
    Configuration overrides(ReadableConfig cluster, IngestPlan plan) {
        Configuration settings = new Configuration();
        if (checkpointEvery != null
                || cluster.getOptional(CHECKPOINTING_INTERVAL).isEmpty()) {
            settings.set(CHECKPOINTING_INTERVAL, checkpointEvery());
        }
        if (checkpoints != null || cluster.getOptional(CHECKPOINTS_DIRECTORY).isEmpty()) {
            String inStore = plan.store() + "/checkpoints/" + plan.settings().topic() + "/cluster";
            settings.set(CHECKPOINTS_DIRECTORY, Locations.forFlink(checkpoints != null ? checkpoints : inStore));
        }
        if (cluster.getOptional(RestartStrategyOptions.RESTART_STRATEGY).isEmpty()) {
            settings.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
        }
        if (savepoint != null) {
            IngestJob.restoreFrom(Locations.forFlink(savepoint), settings);
        }
        return settings;
    }

    private Duration checkpointEvery() {
        return checkpointEvery == null ? Duration.ofSeconds(1) : Durations.of(checkpointEvery);
    }

    public IngestSettings settings(Store store) {
        if (period == null) {
            throw new BadInputException("ingest needs --snapshot-every D, such as 1m or 1d; add it.");
        }
        return settings(Optional.of(store));
    }

    /** The settings that decide how records are read. The others may be missing. */
    public IngestSettings settingsOfDryRun() {
        return settings(givenStore());
    }

    private IngestSettings settings(Optional<Store> store) {
        checkRecovery();
        KafkaSettings kafka = options.settings();
        Optional<StoreView> graph = store.filter(Store::exists).map(Store::latest);
        TimeScale known = graph.map(StoreView::timeScale).orElse(TimeScale.UNTIMED);
        Mapping mapping = mappingFlags.mapping();
        TimeScale scale = Objects.requireNonNullElse(
                mapping.times().unit(), known == TimeScale.UNTIMED ? TimeScale.DATES : known);
        if (maxRecordBytes < 1) {
            throw new BadInputException("--max-record-bytes is " + maxRecordBytes + "; give 1 or more.");
        }
        List<String> schemas = writerSchemas.stream().map(IngestFlags::schema).toList();
        String credentials = kafka.given().get("basic.auth.user.info");
        SchemaRegistry client = registry == null ? null : new SchemaRegistry(registry, credentials);
        RecordRules rules = new RecordRules(scale, mapping, mappingFlags.limits(), schemas, client, maxRecordBytes);
        return new IngestSettings(
                kafka,
                options.topic(),
                !undirected && graph.map(StoreView::directed).orElse(true),
                period == null ? Span.ofMillis(1) : Span.parse(period, scale),
                outOfOrder(scale),
                Durations.of(idleTimeout),
                rules,
                deadLetterTopic == null ? options.topic() + ".dead-letters" : deadLetterTopic,
                changesTopic,
                stateTopic,
                untilEnd,
                acceptGap,
                noCompaction ? null : Durations.of(retain));
    }

    private void checkRecovery() {
        if (checkpointEvery().toMillis() < 10) {
            throw new BadInputException("--checkpoint-every is " + checkpointEvery + "; give 10ms or more.");
        } else if (savepoint != null && untilEnd) {
            throw new BadInputException(
                    "a job from a savepoint never stops; leave out --from-savepoint, since the store records where to resume.");
        } else if (savepoint != null && !Locations.isUri(savepoint) && !Files.exists(Locations.localPath(savepoint))) {
            throw new BadInputException(
                    "there is no savepoint at " + savepoint + "; check the path, or start without one.");
        }
    }

    private long outOfOrder(TimeScale scale) {
        if (outOfOrder == null) {
            return scale.isCalendar() ? 5000 : 0;
        }
        return Durations.isZero(outOfOrder) ? 0 : Span.parse(outOfOrder, scale).step(0, 1);
    }

    private static String schema(Path file) {
        try {
            String text = Files.readString(file);
            AvroRecords.parseSchema(text, file.toString());
            return text;
        } catch (IOException e) {
            throw new BadInputException(file + " cannot be read as a schema; check the path.", e);
        }
    }
}
