package dev.varve.cli;

import dev.varve.formats.drawing.Drawing;
import dev.varve.formats.write.ActivityJson;
import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphView;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = "List the edges of each snapshot, or write a graph for Gephi, or all activities.",
        footer = {
            "  varve export --graph msgs --at 2004-06-01 --output june.csv",
            "  varve export --graph msgs --every 1mo --window 1mo --output months.gexf",
            "  varve export --graph msgs --activities --output log.jsonl.gz"
        })
final class ExportCommand implements Runnable {
    static final List<String> EDGE_COLUMNS = List.of("as_of", "src", "dst", "label", "weight");

    private final Console console;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private WhenOptions when;

    @Option(
            names = "--activities",
            description = "Write the whole log as JSON Lines, which imports back to an equal graph.")
    private boolean activities;

    @Mixin
    private OutputOptions output;

    ExportCommand(Console console) {
        this.console = console;
    }

    static Consumer<SnapshotEdge> edgeRows(TimeScale scale, RowWriter rows) {
        return edge ->
                rows.write(OutputOptions.time(scale, edge.time()), edge.src(), edge.dst(), edge.label(), edge.weight());
    }

    @Override
    public void run() {
        OutputOptions.Form form = output.chosenForm().orElse(null);
        if (activities && (when.chosen().isGiven() || (form != null && form != OutputOptions.Form.JSONL))) {
            throw new BadInputException(
                    "--activities writes the whole log as JSON Lines; for a part of it, or as CSV, use: varve query changes.");
        }
        graphs.read(console, graph -> {
            if (activities) {
                writeLog(graph);
            } else if (form == OutputOptions.Form.GRAPHML || form == OutputOptions.Form.GEXF) {
                draw(graph, form == OutputOptions.Form.GEXF);
            } else {
                output.write(
                        console, EDGE_COLUMNS, rows -> graph.edges(when.of(graph), edgeRows(graph.timeScale(), rows)));
            }
        });
    }

    private void writeLog(GraphView graph) {
        output.writeText(
                console,
                out -> GraphQueries.of(graph)
                        .changes(TimeRange.ALL, activity -> ActivityJson.writeLine(activity, graph.timeScale(), out)));
        String flags = (graph.directed() ? "" : " --undirected")
                + (graph.timeScale() == TimeScale.TICKS ? " --time-unit ticks" : "");
        if (!flags.isEmpty()) {
            console.say("Import it with" + flags + ".");
        }
    }

    private void draw(GraphView graph, boolean gexf) {
        Snapshots snapshots = when.of(graph);
        if (!gexf && snapshots.size() > 1) {
            throw new BadInputException(
                    "GraphML holds one snapshot; choose one with --at, or use --format gexf for several.");
        }
        Drawing drawing = new Drawing(graph.directed(), graph.timeScale());
        GraphQueries queries = GraphQueries.of(graph);
        queries.vertices(snapshots, vertex -> drawing.addVertex(vertex.time(), vertex.id(), vertex.properties()));
        queries.edges(
                snapshots,
                edge -> drawing.addEdge(
                        edge.time(), edge.src(), edge.dst(), edge.label(), edge.weight(), edge.properties()));
        output.writeText(console, gexf ? out -> drawing.writeGexf(out, snapshots.size() > 1) : drawing::writeGraphMl);
    }
}
