package dev.varve.cli;

import dev.varve.state.GraphView;
import dev.varve.state.query.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which range of time a command is about. */
final class RangeOptions {
    @Option(names = "--from", paramLabel = "T", description = "The first time. By default that of the first activity.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "The last time. By default that of the last activity.")
    private @Nullable String to;

    @Option(names = "--label", paramLabel = "L", description = "Keep only the edges with this label. Repeatable.")
    List<String> labels = new ArrayList<>();

    long from(GraphView graph) {
        return from == null
                ? Math.min(graph.firstTime().orElse(0), to == null ? Long.MAX_VALUE : to(graph))
                : graph.timeScale().parse(from);
    }

    long to(GraphView graph) {
        return to == null ? graph.lastTime().orElse(0) : graph.timeScale().parse(to);
    }

    /** A start after the last activity gives an empty answer, and no error. */
    TimeRange of(GraphView graph) {
        return new TimeRange(
                from(graph), to == null ? Math.max(from(graph), to(graph)) : to(graph), Set.copyOf(labels));
    }
}
