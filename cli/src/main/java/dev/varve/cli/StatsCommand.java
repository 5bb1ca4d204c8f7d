package dev.varve.cli;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "stats",
        description = "Count the vertices and edges of each snapshot.",
        footer = {
            "  varve stats --graph msgs --every 1mo",
            "  varve stats --graph messages.txt --snapshots 20 --window 7d"
        })
final class StatsCommand implements Runnable {
    private final Console console;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private WhenOptions when;

    @Mixin
    private OutputOptions output;

    StatsCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        graphs.read(
                console,
                graph -> output.write(
                        console,
                        List.of("as_of", "vertices", "edges"),
                        rows -> graph.sizes(
                                when.of(graph),
                                size -> rows.write(
                                        OutputOptions.time(graph.timeScale(), size.time()),
                                        size.vertices(),
                                        size.edges()))));
    }
}
