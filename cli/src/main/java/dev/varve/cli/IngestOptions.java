package dev.varve.cli;

import dev.varve.ingestjob.IngestSettings;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.AvroRecords;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.kafka.wire.SchemaRegistry;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the streaming job does with a topic's records. */
final class IngestOptions {
    @Option(
            names = "--snapshot-every",
            required = true,
            paramLabel = "D",
            description = "Seal a snapshot at each boundary of D, such as 1m or 1d.")
    private String period;

    @Option(names = "--until-end", description = "Stop at the topic's present end.")
    private boolean untilEnd;

    @Option(names = "--undirected", description = "Make a graph in which a b and b a are one edge.")
    private boolean undirected;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description =
                    "s, ms, us or ns for numbers in JSON, else told from their size; ticks for a graph of counters.")
    private @Nullable String unit;

    @Option(
            names = "--max-out-of-order",
            paramLabel = "D",
            description = "How far behind its partition an activity may be and not be late. By default 5s.")
    private @Nullable String outOfOrder;

    @Option(
            names = "--idle-timeout",
            paramLabel = "D",
            description = "How long a silent partition holds up seals. By default 5s.")
    private String idleTimeout = "5s";

    @Option(
            names = "--changes-topic",
            paramLabel = "TOPIC",
            description = "Publish each seal and each new vertex version here.")
    private String changesTopic = "";

    @Option(
            names = "--dead-letter-topic",
            paramLabel = "TOPIC",
            description = "Where rejected records go. By default TOPIC.dead-letters.")
    private @Nullable String deadLetterTopic;

    @Option(names = "--max-record-bytes", paramLabel = "N", description = "Reject larger records. By default 524288.")
    private int largestRecord = 512 << 10;

    @Option(
            names = "--max-future",
            paramLabel = "D",
            description = "Reject times further ahead of the clock. By default 1d.")
    private String furthestAhead = "1d";

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "Where to find the schemas of Confluent-framed Avro.")
    private @Nullable String registry;

    @Option(
            names = "--writer-schema",
            paramLabel = "FILE",
            description = "Another schema that single-object Avro is written with. Repeatable.")
    private List<Path> writerSchemas = new ArrayList<>();

    @Option(
            names = "--accept-gap",
            description = "Go on although Kafka has deleted unread records, or the topic was recreated.")
    private boolean acceptGap;

    @Option(names = "--no-compaction", description = "Leave compaction and the expiry of commits to varve compact.")
    private boolean noCompaction;

    @Option(names = "--retain", paramLabel = "D", description = "Keep the commits of the last D. By default 7d.")
    private String retain = "7d";

    IngestSettings settings(GraphStore store, KafkaOptions options) {
        KafkaSettings kafka = options.settings();
        Optional<GraphView> graph = store.exists() ? Optional.of(store.latest()) : Optional.empty();
        TimeScale known = graph.map(GraphView::timeScale).orElse(TimeScale.UNTIMED);
        TimeScale scale = unit != null ? InputOptions.unit(unit) : known == TimeScale.UNTIMED ? TimeScale.DATES : known;
        if (largestRecord < 1) {
            throw new BadInputException("--max-record-bytes is " + largestRecord + "; give 1 or more.");
        }
        RecordRules rules = new RecordRules(
                scale,
                unit != null,
                writerSchemas.stream().map(IngestOptions::schema).toList(),
                registry == null
                        ? null
                        : new SchemaRegistry(registry, kafka.given().get("basic.auth.user.info")),
                largestRecord,
                Span.parse(furthestAhead));
        return new IngestSettings(
                kafka,
                options.topic,
                !undirected && graph.map(GraphView::directed).orElse(true),
                Span.parse(period, scale),
                outOfOrder(scale),
                Durations.of(idleTimeout),
                rules,
                deadLetterTopic == null ? options.topic + ".dead-letters" : deadLetterTopic,
                changesTopic,
                untilEnd,
                acceptGap,
                noCompaction ? null : Durations.of(retain));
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
