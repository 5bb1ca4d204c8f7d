package dev.varve.cli;

import dev.varve.state.GraphView;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "info",
        description = "Describe a graph in one row.",
        footer = {"  varve info --graph msgs", "  varve info --graph msgs --commit 1 --format jsonl"})
final class InfoCommand implements Runnable {
    private static final List<String> COLUMNS =
            List.of("format_version", "commit", "directed", "activities", "first", "last", "bytes");

    private final Console console;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private OutputOptions output;

    InfoCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        graphs.read(
                console,
                graph -> output.write(
                        console,
                        COLUMNS,
                        rows -> rows.write(
                                (long) graph.formatVersion(),
                                graph.commit(),
                                graph.directed(),
                                graph.activities(),
                                cell(graph, graph.firstTime()),
                                cell(graph, graph.lastTime()),
                                graph.bytes())));
    }

    private static @Nullable Object cell(GraphView graph, OptionalLong time) {
        return time.isPresent() ? OutputOptions.time(graph.timeScale(), time.getAsLong()) : null;
    }
}
