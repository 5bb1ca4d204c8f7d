package dev.varve.cli.stream;

import dev.varve.cli.flink.ClusterOption;
import dev.varve.cli.output.OutputOptions;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ProgressLine;
import dev.varve.cli.terminal.ShutdownHook;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.cluster.RemoteCluster;
import dev.varve.formats.write.ActivityJson;
import dev.varve.ingestjob.ClusterIngest;
import dev.varve.ingestjob.EmbeddedIngest;
import dev.varve.ingestjob.IngestFlags;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.ingestjob.TopicPreview;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.store.Store;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.api.common.JobID;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Ingest a Kafka topic's activities as they come, exactly once. Run it again to resume.",
        footer = {
            "  varve ingest --graph live --bootstrap-servers localhost:9092 --topic calls --snapshot-every 1m",
            "  varve ingest --graph g --bootstrap-servers localhost:9092 --topic t --snapshot-every 1d --until-end",
            "  varve ingest --bootstrap-servers localhost:9092 --topic pay --map src=payer.id --map dst=payee.id --dry-run"
        })
public final class IngestCommand implements Subcommand {

    private static final int SHOWN = 5;

    @Mixin
    private IngestFlags flags;

    @Mixin
    private ClusterOption cluster;

    @Option(names = "--dry-run", description = "Show how the topic's first records would be read, and write nothing.")
    private boolean dryRun;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "Where Flink's dashboard listens, on loopback. By default any free port.")
    private int port;

    @Override
    public void run(Console console) {
        if (dryRun) {
            preview(console, flags.settingsOfDryRun());
            return;
        }
        if (port != 0 && cluster.isGiven()) {
            throw new BadInputException("a cluster has a dashboard of its own; leave out --port.");
        }
        Store store = flags.store();
        IngestSettings settings = flags.settings(store);
        try (ScratchFolder scratch = ScratchFolder.temporary();
                IngestWarnings warnings = new IngestWarnings(console, store, settings)) {
            if (cluster.isGiven()) {
                submit(console, store, settings);
            } else {
                runHere(console, store, settings, flags.embedded(scratch.newPath(), port));
            }
        }
    }

    private static void preview(Console console, IngestSettings settings) {
        TopicPreview preview = TopicPreview.of(settings, StreamPosition.START);
        console.say(preview.summary());
        preview.notes().forEach(note -> console.say(Message.of("  %s", note)));
        new OutputOptions()
                .writeText(
                        console,
                        out -> preview.activities().stream()
                                .limit(SHOWN)
                                .forEach(activity -> ActivityJson.writeLine(
                                        activity, settings.rules().scale(), out)));
        preview.objection().ifPresent(objection -> {
            throw new BadInputException(objection);
        });
        preview.warnings().forEach(console::warn);
    }

    private void runHere(Console console, Store store, IngestSettings settings, EmbeddedIngest.Options options) {
        AtomicReference<EmbeddedIngest> running = new AtomicReference<>();
        try (ShutdownHook hook = new ShutdownHook(
                        () -> Optional.ofNullable(running.get()).ifPresent(EmbeddedIngest::stop));
                EmbeddedIngest job = new EmbeddedIngest(store, settings, options);
                IngestStatus status = new IngestStatus(store, settings)) {
            running.set(job);
            console.say("Ingesting " + settings.topic() + " into " + store + "; Flink's dashboard is at "
                    + job.cluster().address() + ".");
            try (ProgressLine progress = new ProgressLine(console, status::line)) {
                job.run(console::say);
            }
            console.say(status.summary());
        }
    }

    private void submit(Console console, Store store, IngestSettings settings) {
        try (RemoteCluster remote = cluster.connect("ingest")) {
            var dataflow = ClusterIngest.claim(
                    store, settings, flags, flags.parallelism().orFewOf(remote.freeSlots()));
            try (IngestStatus status = new IngestStatus(store, settings)) {
                JobID job = remote.submit(dataflow, List.of());
                console.say("Ingesting " + settings.topic() + " into " + store + " as " + remote.page(job)
                        + ". Ctrl-C leaves the job running.");
                try (ProgressLine progress = new ProgressLine(console, () -> status.line() + "; " + remote.status())) {
                    remote.await(job);
                }
                console.say(status.summary());
            }
        }
    }
}
