package dev.varve.cli;

import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphView;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.replay.OpenCommit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code varve query KIND}: what all kinds share. */
abstract class QueryCommand implements Runnable {
    private final Console console;
    private final List<String> columns;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private OutputOptions output;

    @Option(names = "--explain", description = "Say which groups, layouts, blocks and bytes were read.")
    private boolean explain;

    QueryCommand(Console console, String columns) {
        this.console = console;
        this.columns = List.of(columns.split(",", -1));
    }

    /** @param chosen the word after {@code query} */
    static CommandSpec withKinds(Console console, String chosen) {
        CommandSpec query = Main.group("Ask about some vertices or some time, reading only what that needs.", "KIND");
        query.usageMessage()
                .footer(
                        "  varve query neighbors --graph g --vertex alice --hops 2 --at 2024-03-01",
                        "  varve query path --help");
        Map<String, QueryCommand> kinds = new LinkedHashMap<>();
        StateQueries.register(console, kinds);
        LogQueries.register(console, kinds);
        TraversalQueries.register(console, kinds);
        Main.named(kinds, chosen).forEach((name, kind) -> query.addSubcommand(name, Main.spec(kind)));
        return query;
    }

    /** What a kind of query works with. */
    record Context(GraphView graph, GraphQueries queries, RowWriter rows) {
        Object time(long time) {
            return OutputOptions.time(graph.timeScale(), time);
        }

        Consumer<SnapshotEdge> edgeRows() {
            return ExportCommand.edgeRows(graph.timeScale(), rows);
        }
    }

    abstract void answer(Context context);

    List<String> columns() {
        return columns;
    }

    @Override
    public final void run() {
        graphs.read(console, graph -> {
            output.write(console, columns(), rows -> answer(new Context(graph, GraphQueries.of(graph), rows)));
            if (explain) {
                explain(graph);
            }
        });
    }

    static int atLeast(int least, String flag, int value) {
        if (value < least) {
            throw new BadInputException(flag + " is " + value + "; give " + least + " or more.");
        }
        return value;
    }

    private void explain(GraphView graph) {
        List<OpenCommit.OpenFile> files = graph.numbered().files();
        long bytes =
                files.stream().mapToLong(file -> file.segment().bytesRead()).sum();
        console.say(String.format(
                Locale.ROOT,
                "Read %,d of commit %d's %,d bytes (%.2f%%), with indexes and names:",
                bytes,
                graph.commit(),
                graph.bytes(),
                100.0 * (double) bytes / (double) Math.max(1, graph.bytes())));
        files.stream()
                .filter(file -> file.segment().blocksRead() > 0)
                .forEach(file -> console.say(String.format(
                        Locale.ROOT,
                        "  %s: %,d of %,d blocks, %,d bytes",
                        file.role(),
                        file.segment().blocksRead(),
                        file.segment().blocks(),
                        file.segment().bytesRead())));
    }
}
