package dev.varve.cli;

import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.When;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which snapshots a command is about. */
final class WhenOptions {
    @Option(
            names = "--at",
            paramLabel = "T",
            description =
                    "The snapshot as of T: ISO 8601, or a number in the graph's unit. Repeatable. By default, the latest.")
    private List<String> at = new ArrayList<>();

    @Option(
            names = "--every",
            paramLabel = "D",
            description = "A snapshot every D (30s, 1h, 7d, 1mo, ...), and one at the end.")
    private @Nullable String every;

    @Option(names = "--snapshots", paramLabel = "N", description = "N evenly spaced snapshots, both ends included.")
    private @Nullable Long count;

    @Option(names = "--from", paramLabel = "T", description = "Where --every, --snapshots or a range starts.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "Where --every, --snapshots or a range ends.")
    private @Nullable String to;

    @Option(
            names = "--window",
            paramLabel = "D",
            description = "Keep only what was last added within D before each snapshot.")
    private @Nullable String window;

    @Option(names = "--label", paramLabel = "L", description = "Keep only the edges with this label. Repeatable.")
    private List<String> labels = new ArrayList<>();

    When chosen() {
        return new When(at, every, count, from, to, window, labels);
    }

    Snapshots of(GraphView graph) {
        return chosen().snapshots(graph);
    }
}
