package dev.varve.cli.stream;

import dev.varve.cli.input.FileFeed;
import dev.varve.cli.input.InputOptions;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ProgressLine;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.read.ActivityFiles;
import dev.varve.ingestjob.KafkaFlags;
import dev.varve.kafka.ActivityProducer;
import dev.varve.kafka.Encoding;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Send files of activities to a Kafka topic, which is created if it does not exist.",
        footer = {
            "  varve produce messages.csv --bootstrap-servers localhost:9092 --topic messages",
            "  varve generate social | varve produce - --bootstrap-servers localhost:9092 --topic social --rate 50"
        })
public final class ProduceCommand implements Subcommand {

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "As for import. - is standard input.")
    private List<Path> files;

    @Mixin
    private KafkaFlags kafka;

    @Option(names = "--encoding", paramLabel = "ENCODING", description = "avro (the default) or json.")
    private Encoding encoding = Encoding.AVRO;

    @Option(names = "--rate", paramLabel = "N", description = "Send N activities a second. By default no limit.")
    private @Nullable Double rate;

    @Option(names = "--partitions", paramLabel = "N", description = "For a new topic. By default the broker's choice.")
    private @Nullable Integer partitions;

    @Mixin
    private InputOptions input;

    @Override
    public void run(Console console) {
        if ((rate != null && !(rate > 0)) || (partitions != null && partitions < 1)) {
            throw new BadInputException("--rate and --partitions must be above 0.");
        }
        KafkaSettings settings = kafka.settings();
        files = input.files(files, note -> console.say(Message.of("  %s", note)));
        try (ScratchFolder scratch = ScratchFolder.temporary()) {
            Map<Path, Path> copies = copies(console, scratch);
            // Sent records cannot be rolled back, so a first pass looks for bad rows.
            FileFeed checked =
                    new FileFeed(console, input, files, KnownTimes.NONE, input.badRowsIn(null), activity -> {});
            TimeScale scale = checked.forKafka(copies, 0).read();
            send(console, settings, copies, scale, checked.activities());
            checked.summarise();
            if (scale == TimeScale.TICKS) {
                console.say("  ingest them with --time-unit ticks");
            }
            checked.showWarnings();
        } catch (IOException e) {
            throw StoreException.failed("keep standard input in a temporary file", e);
        }
    }

    private void send(Console console, KafkaSettings settings, Map<Path, Path> copies, TimeScale scale, long total) {
        long sentBefore;
        try (Topics topics = new Topics(settings)) {
            if (topics.id(kafka.topic()).isEmpty()) {
                console.say("Making the topic " + kafka.topic() + ", which is new.");
            }
            topics.createIfAbsent(kafka.topic(), Optional.ofNullable(partitions), Map.of());
            sentBefore = topics.require(kafka.topic()).ends().values().stream()
                    .mapToLong(end -> end)
                    .sum();
        }
        long start = System.nanoTime();
        RateLimiter limiter = new RateLimiter(rate == null ? Double.POSITIVE_INFINITY : rate);
        AtomicLong sent = new AtomicLong();
        try (ActivityProducer producer =
                        ActivityProducer.connect(settings.servers(), kafka.topic(), encoding, settings.given());
                ProgressLine progress = new ProgressLine(
                        console, () -> String.format(Locale.ROOT, "Sent %,d of %,d", sent.get(), total))) {
            FileFeed feed = new FileFeed(console.silent(), input, files, KnownTimes.NONE, null, activity -> {
                limiter.awaitTurn(sent.getAndIncrement());
                producer.send(activity, scale);
            });
            feed.forKafka(copies, sentBefore + 1).read();
        }
        String activities = Console.count(sent.get(), "activity", "activities");
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        console.say(Message.of("Sent %s to %s in %.1f s.", activities, kafka.topic(), seconds));
    }

    /** Copies standard input and pipes to files, since they cannot be read twice. */
    private Map<Path, Path> copies(Console console, ScratchFolder scratch) throws IOException {
        Map<Path, Path> copies = new HashMap<>();
        for (Path file : input.withVertices(files).distinct().toList()) {

            boolean standard = file.equals(ActivityFiles.STANDARD_INPUT);
            if (standard || !Files.isRegularFile(file)) {
                Path copy = scratch.newPath();
                try (InputStream in = standard ? console.in() : new FileInputStream(file.toFile())) {
                    Files.copy(in, copy);
                }
                copies.put(file, copy);
            }
        }
        return copies;
    }
}
