package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.generate.SocialHistory;
import dev.varve.cluster.JobFailure;
import dev.varve.formats.write.ActivityJson;
import dev.varve.ingestjob.EmbeddedIngest;
import dev.varve.kafka.ActivityProducer;
import dev.varve.kafka.broker.EmbeddedBroker;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.queryjob.Registry;
import dev.varve.queryjob.question.Given;
import dev.varve.queryjob.question.Question;
import dev.varve.queryjob.question.Questions;
import dev.varve.schemas.Durations;
import dev.varve.schemas.TimeScale;
import dev.varve.server.Server;
import dev.varve.server.ServerSettings;
import dev.varve.server.continuous.Definition;
import dev.varve.server.continuous.Definitions;
import dev.varve.state.GraphImport;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.storage.Scratch;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "demo",
        description = "Run everything at once on a made-up year of messages, or on your file, until Ctrl-C.",
        footer = {"  varve demo", "  varve demo messages.csv --duration 5m"})
final class DemoCommand implements Runnable {
    private static final String NAME = "demo";

    private final Console console;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Activities to replay, as for import.")
    private @Nullable Path file;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The dashboard's. By default 8080, or any that is free if that is taken.")
    private @Nullable Integer port;

    @Option(names = "--duration", paramLabel = "D", description = "How long the replay takes. By default 2m.")
    private String duration = "2m";

    @Option(names = "--undirected", description = "Take a b and b a for one edge.")
    private boolean undirected;

    @Mixin
    private InputOptions input;

    DemoCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Duration length = Durations.of(duration);
        CompletableFuture<Void> end = new CompletableFuture<>();
        try (StopHook hook = new StopHook(() -> end.complete(null));
                Scratch scratch = Scratch.temporary()) {
            Replay replay = new Replay(history(GraphStore.at(scratch.newPath())));
            GraphStore store = GraphStore.at(scratch.newPath().resolve(NAME));
            console.say("Starting Kafka and Flink.");
            try (EmbeddedBroker broker = new EmbeddedBroker(scratch.newPath(), 0, Map.of("num.partitions", "1"));
                    ActivityProducer producer = ActivityProducer.connect(broker.address(), NAME)) {
                KafkaSettings kafka = new KafkaSettings(broker.address(), Map.of());
                var options = new EmbeddedIngest.Options(1, Duration.ofMillis(500), scratch.newPath(), null);
                try (EmbeddedIngest ingest = new EmbeddedIngest(store, replay.settings(kafka, NAME), options);
                        Server server = ServeCommand.start(
                                console, Map.of(NAME, store), port, chosen -> ServerSettings.local(chosen, kafka))) {
                    register(store, replay);
                    Thread job = start(end, () -> ingest.run(note -> {}));
                    Thread sending = start(end, () -> replay.send(producer, length));
                    greet(server.address(), ingest.cluster().address(), broker.address(), replay);
                    try {
                        end.join();
                    } finally {
                        sending.interrupt();
                        ingest.stop();
                        sending.join();
                        job.join();
                    }
                }
            }
        } catch (CompletionException e) {
            throw JobFailure.of("the demo failed", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private GraphView history(GraphStore store) {
        if (file != null) {
            FileImport.run(console, input, List.of(file), store, undirected, FileImport.Mode.TEMPORARY);
            return store.latest();
        }
        try (GraphImport adding = store.startImport(!undirected)) {
            new SocialHistory(1).playWithTeams(adding::add);
            return adding.commit(TimeScale.DATES);
        }
    }

    private static void register(GraphStore store, Replay replay) {
        List<Question> questions = Questions.aboutSnapshots(new Registry(List.of()));
        Map.of(
                        "leaders",
                        new Given("pagerank", Map.of("top", List.of("10"), "window", List.of(replay.window()))),
                        "components",
                        new Given("wcc", Map.of("top", List.of("10"), "distribution", List.of("true"))),
                        "distances",
                        new Given(
                                "sssp",
                                Map.of(
                                        "top",
                                        List.of("10"),
                                        "distribution",
                                        List.of("true"),
                                        "source",
                                        List.of(replay.earlyVertex()))))
                .forEach((name, given) -> new Definitions(store.storage())
                        .add(Definition.of(name, given, "", questions, store.latest())));
    }

    private void greet(URI dashboard, URI flink, String broker, Replay replay) {
        String activity = new String(ActivityJson.toBytes(replay.usersActivity(), replay.scale()), UTF_8);
        console.say("""

                  Dashboard  %s
                  Flink      %s
                  Kafka      %s, topic %s

                Send an activity of your own. It is dated at the start, so past results are revised. Then look for "you".

                  printf '%%s\\n' %s | %s produce - --bootstrap-servers %s --topic %s%s

                The replay takes %s. Ctrl-C stops everything and deletes the data.""".formatted(
                        dashboard,
                        flink,
                        broker,
                        NAME,
                        forShell(activity),
                        forShell(System.getProperty("varve.command", "varve")),
                        broker,
                        NAME,
                        replay.scale().isCalendar() ? "" : " --time-unit ticks",
                        duration));
    }

    private static String forShell(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Its failure ends the demo. */
    private static Thread start(CompletableFuture<Void> end, Runnable work) {
        Thread thread = new Thread(work, "varve-demo");
        thread.setUncaughtExceptionHandler((same, failure) -> end.completeExceptionally(failure));
        thread.start();
        return thread;
    }
}
