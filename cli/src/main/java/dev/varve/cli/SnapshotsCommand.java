package dev.varve.cli;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "snapshots",
        description = "List the snapshots that ingestion has each.",
        footer = "  varve snapshots --graph live")
final class SnapshotsCommand implements Runnable {
    private static final List<String> COLUMNS = List.of("as_of", "topic", "commit", "activities", "changed_vertices");

    private final Console console;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private OutputOptions output;

    SnapshotsCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        graphs.read(
                console,
                graph -> output.write(
                        console,
                        COLUMNS,
                        rows -> graph.sealed()
                                .forEach(each -> rows.write(
                                        OutputOptions.time(graph.timeScale(), each.time()),
                                        each.topic(),
                                        each.commit(),
                                        each.activities(),
                                        each.changedVertices()))));
    }
}
