package dev.varve.cli;

import dev.varve.formats.drawing.Drawing;
import dev.varve.formats.write.ActivityJson;
import dev.varve.queryjob.question.Asking;
import dev.varve.queryjob.question.Flags;
import dev.varve.queryjob.question.Given;
import dev.varve.queryjob.question.Questions;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphView;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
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

    final CommandSpec spec;

    private final Console console;
    private final Flags flags;

    @Mixin
    private GraphOptions graphs;

    @Option(
            names = "--activities",
            description = "Write the whole log as JSON Lines, which imports back to an equal graph.")
    private boolean activities;

    @Mixin
    private OutputOptions output;

    ExportCommand(Console console) {
        this.console = console;
        spec = Main.spec(this);
        flags = new Flags(Given.WHEN, spec);
    }

    @Override
    public void run() {
        Given given = flags.given("export");
        OutputOptions.Form form = output.chosenForm().orElse(null);
        if (activities && (given.when().isGiven() || (form != null && form != OutputOptions.Form.JSONL))) {
            throw new BadInputException(
                    "--activities writes the whole log as JSON Lines; for a part of it, or as CSV, use: varve query changes.");
        }
        graphs.read(console, graph -> {
            if (activities) {
                writeLog(graph);
            } else if (form == OutputOptions.Form.GRAPHML || form == OutputOptions.Form.GEXF) {
                draw(graph, given.when().snapshots(graph), form == OutputOptions.Form.GEXF);
            } else {
                output.write(
                        console,
                        Questions.EXPORT.columns().apply(given),
                        rows -> Questions.EXPORT.answer().accept(Asking.withoutEngine(graph, given, rows)));
            }
        });
    }

    private void writeLog(GraphView graph) {
        output.writeText(
                console,
                out -> GraphQueries.of(graph)
                        .changes(TimeRange.ALL, activity -> ActivityJson.writeLine(activity, graph.timeScale(), out)));
        String needed = (graph.directed() ? "" : " --undirected")
                + (graph.timeScale() == TimeScale.TICKS ? " --time-unit ticks" : "");
        if (!needed.isEmpty()) {
            console.say("Import it with" + needed + ".");
        }
    }

    private void draw(GraphView graph, Snapshots snapshots, boolean gexf) {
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
