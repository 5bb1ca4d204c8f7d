package dev.varve.ingestjob;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.check.InputChecks;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.IntervalUnion;
import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.kafka.client.TopicSample;
import dev.varve.kafka.client.Topics;
import dev.varve.kafka.wire.DecodedRecord;
import dev.varve.kafka.wire.RecordDecoder;
import dev.varve.kafka.wire.SchemaRegistry;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** How a sample of a topic's records would be read. Taking it consumes nothing, and writes nothing. */
public final class TopicPreview {
    private static final int SAMPLE_RECORDS = 1000;
    private static final int LATEST_RECORDS = 100;
    /** A registry is asked for some seconds about each schema that it lacks. */
    private static final long DECODING_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final IngestSettings settings;
    private final RecordDecoder decoder;
    private final InputChecks checks;
    private final List<Activity> activities = new ArrayList<>();
    private final List<Message> rejections = new ArrayList<>();
    private final Set<Message> notes = new LinkedHashSet<>();
    private final IntervalUnion intervals = new IntervalUnion();
    private @Nullable String otherTime;
    private boolean mapsFields;
    private int ownTimes;
    private int kafkaTimes;
    private int records;
    private int skipped;
    private long overlaps;

    private TopicPreview(IngestSettings settings) {
        this.settings = settings;
        decoder = new RecordDecoder(settings.rules(), settings.directed());
        checks = new InputChecks(
                ReadOptions.of(settings.rules().mapping(), settings.rules().limits()), id -> false);
    }

    /** Samples the records from a position on, or from the topic's start if it has no such offsets. */
    public static TopicPreview of(IngestSettings settings, StreamPosition from) {
        return of(settings, (topic, partition) -> from.offset(partition));
    }

    private static TopicPreview of(IngestSettings settings, BiFunction<Topics.Topic, Integer, Long> from) {
        Topics.Topic topic;
        try (Topics topics = new Topics(settings.kafka())) {
            topic = topics.require(settings.topic());
        }
        Map<Integer, Long> unread = new TreeMap<>();
        topic.starts().forEach((partition, first) -> {
            long start = Math.max(first, from.apply(topic, partition));
            if (start < topic.ends().getOrDefault(partition, 0L)) {
                unread.put(partition, start);
            }
        });
        TopicPreview preview = new TopicPreview(settings);
        try (IntervalUnion closing = preview.intervals) {
            List<ConsumerRecord<byte[], byte[]>> sample = unread.isEmpty()
                    ? List.of()
                    : TopicSample.read(settings.kafka(), topic.name(), unread, SAMPLE_RECORDS);
            long start = System.nanoTime();
            sample.stream()
                    .takeWhile(record -> System.nanoTime() - start < DECODING_NANOS)
                    .forEach(preview::add);
            preview.overlaps = closing.finish(removal -> {});
        }
        return preview;
    }

    /**
     * Samples what a job would read next, and passes on the warnings. Returns false if there was nothing to go by.
     *
     * @throws BadInputException if the graph has read nothing of the topic yet, and the sample leaves a question open
     */
    public static boolean check(Store store, IngestSettings settings, Consumer<Message> warnings) {
        Optional<StreamEntry> known =
                store.exists() ? store.latest().manifest().stream(settings.topic()) : Optional.empty();
        Optional.ofNullable(settings.rules().registry()).ifPresent(SchemaRegistry::requireReachable);
        TopicPreview preview = of(settings, known.map(StreamEntry::position).orElse(StreamPosition.START));
        boolean met =
                known.filter(entry -> !entry.counts().equals(StreamCounts.NONE)).isPresent();
        // A topic's first records may be of a form that its producers have long given up.
        if (!met && preview.objection().isPresent()) {
            TopicPreview latest =
                    of(settings, (topic, partition) -> topic.ends().getOrDefault(partition, 0L) - LATEST_RECORDS);
            if (latest.isEmpty() || latest.objection().isPresent()) {
                throw BadInputException.of(
                        "%s Nothing was consumed.", preview.objection().get());
            }
        }
        preview.warnings().forEach(warnings);
        return !preview.isEmpty();
    }

    /** Whether it has no records but tombstones. */
    public boolean isEmpty() {
        return records == skipped;
    }

    /** What the records gave, in order of partition. */
    public List<Activity> activities() {
        return activities;
    }

    public Message summary() {
        return Message.of(
                "Of the first %,d records, %,d would give activities, %,d would be skipped, and %,d rejected.",
                records, records - skipped - rejections.size(), skipped, rejections.size());
    }

    /** What was assumed. */
    public Set<Message> notes() {
        return notes;
    }

    /** Why the topic should not be ingested with these settings. */
    public Optional<Message> objection() {
        if (activities.isEmpty() && !rejections.isEmpty()) {
            return Optional.of(Message.of(
                    "none of the next records of %s can be read. %s", quote(settings.topic()), rejections.get(0)));
        }
        try {
            if (mapsFields) {
                decoder.mapper().namesSeen().requireAll();
            }
        } catch (BadInputException unknownName) {
            return Optional.of(unknownName.message());
        }
        return Optional.ofNullable(otherTime)
                .map(name -> Message.of(
                        "records of %s have no time, but %s looks like one; give {map=time=%s} if it is, or {map=time=@timestamp} for Kafka's timestamp.",
                        quote(settings.topic()), quote(name), MappingParameters.word(name)));
    }

    /** Where the activities may not be what was meant, starting with any {@link #objection}. */
    public List<Message> warnings() {
        List<Message> warnings = new ArrayList<>(objection().stream().toList());
        if (!warnings.isEmpty()) {
            return warnings;
        } else if (!rejections.isEmpty()) {
            warnings.add(Message.of(
                    "%,d of the next %,d records cannot be read, and go to the topic %s. %s",
                    rejections.size(), records, settings.deadLetterTopic(), rejections.get(0)));
        }
        if (ownTimes > 0 && kafkaTimes > 0) {
            warnings.add(Message.of(
                    "%,d of the next %,d records have no time, unlike the others, and take Kafka's timestamp; check {map}, or give {map=time=@timestamp} to take it for all.",
                    kafkaTimes, records));
        }
        if (overlaps > 0) {
            warnings.add(
                    Message.of(
                            "intervals of one edge overlap, and on a topic the first to end removes the edge; only import and produce join them, and {map=until=} ignores their ends."));
        }
        if (!activities.isEmpty()) {
            warnings.addAll(decoder.mapper().namesSeen().warnings());
        }
        warnings.addAll(checks.warnings());
        return warnings;
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        records++;
        DecodedRecord decoded;
        try {
            decoded = decoder.decode(record.key(), record.value(), record.timestamp());
        } catch (BadInputException e) {
            rejections.add(Message.of("Partition %d, offset %d: %s", record.partition(), record.offset(), e.message()));
            return;
        }
        MappedRecord mapped = decoded.mapped();
        skipped += mapped.activities().isEmpty() ? 1 : 0;
        Stream.concat(mapped.activities().stream(), mapped.endings().stream())
                .limit(Math.max(0, SAMPLE_RECORDS - activities.size()))
                .forEach(activities::add);
        mapped.intervals().forEach(interval -> intervals.add(interval, settings.directed()));
        InputRecord input = decoded.input();
        mapsFields |= input != null && input.columns != null;
        if (input == null || mapped.activities().isEmpty()) {
            return;
        }
        checks.see(input, mapped, decoder.mapper().times(), settings.directed());
        if (input.columns != null && notes.isEmpty()) {
            notes.add(Message.plain(input.columns.describe()));
        }
        ownTimes += input.get(Role.TIME).isEmpty() ? 0 : 1;
        if (input.get(Role.TIME).isEmpty()) {
            kafkaTimes++;
            notes.add(Message.plain("records without a time take Kafka's timestamp"));
        }
        if (otherTime == null
                && mapped.activities().get(0).op().isEdge()
                && !settings.rules().mapping().maps(Role.TIME)) {
            // A long number under another name may well be an id, and only gets a warning.
            otherTime = input.timeLikeFields()
                    .filter(name -> TimeParser.isNameOfTime(name) || TimeParser.looksLikeDate(input.propertyText(name)))
                    .findFirst()
                    .orElse(null);
        }
    }
}
