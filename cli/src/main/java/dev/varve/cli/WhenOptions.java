package dev.varve.cli;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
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

    @Option(names = "--from", paramLabel = "T", description = "Where --every or --snapshots starts.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "Where --every or --snapshots ends.")
    private @Nullable String to;

    @Option(
            names = "--window",
            paramLabel = "D",
            description = "Keep only what was last added within D before each snapshot.")
    private @Nullable String window;

    @Option(names = "--label", paramLabel = "L", description = "Keep only the edges with this label. Repeatable.")
    private List<String> labels = new ArrayList<>();

    boolean isGiven() {
        return !at.isEmpty()
                || !labels.isEmpty()
                || Stream.of(every, count, from, to, window).anyMatch(Objects::nonNull);
    }

    Snapshots of(GraphView graph) {
        Snapshots snapshots = times(graph).withLabels(labels);
        return window == null ? snapshots : snapshots.withWindow(Span.parse(window, graph.timeScale()));
    }

    private Snapshots times(GraphView graph) {
        TimeScale scale = graph.timeScale();
        if ((at.isEmpty() ? 0 : 1) + (every == null ? 0 : 1) + (count == null ? 0 : 1) > 1) {
            throw new BadInputException(
                    "--at, --every and --snapshots each choose the snapshots; give only one of them.");
        }
        long first = graph.firstTime().orElse(0);
        long end = to == null ? graph.lastTime().orElse(0) : scale.parse(to);
        if (every != null) {
            Span step = Span.parse(every, scale);
            return Snapshots.every(
                    step, from == null ? Math.min(end, step.ceiling(first, scale)) : scale.parse(from), end);
        } else if (count != null) {
            return Snapshots.evenly(count, from == null ? Math.min(end, first) : scale.parse(from), end);
        } else if (from != null || to != null) {
            throw new BadInputException("--from and --to go with --every or --snapshots; for one time, use --at.");
        }
        return at.isEmpty()
                ? Snapshots.at(end)
                : Snapshots.at(at.stream().mapToLong(scale::parse).toArray());
    }
}
