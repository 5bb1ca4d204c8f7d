package dev.varve.cli;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "export",
        description = "List the edges of each snapshot.",
        footer = {
            "  varve export --graph msgs --at 2004-06-01 --output june.csv",
            "  varve export --graph msgs --every 1d --window 1d --format jsonl"
        })
final class ExportCommand implements Runnable {
    private final Console console;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private WhenOptions when;

    @Mixin
    private OutputOptions output;

    ExportCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        graphs.read(
                console,
                graph -> output.write(
                        console,
                        List.of("as_of", "src", "dst", "label", "weight"),
                        rows -> graph.edges(
                                when.of(graph),
                                edge -> rows.write(
                                        OutputOptions.time(graph.timeScale(), edge.time()),
                                        edge.src(),
                                        edge.dst(),
                                        edge.label(),
                                        edge.weight()))));
    }
}
