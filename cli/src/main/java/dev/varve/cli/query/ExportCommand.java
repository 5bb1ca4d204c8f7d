package dev.varve.cli.query;

import dev.varve.cli.input.GraphOptions;
import dev.varve.cli.output.OutputOptions;
import dev.varve.cli.terminal.CommandSpecs;
import dev.varve.cli.terminal.Console;
import dev.varve.cluster.ParameterFlags;
import dev.varve.formats.drawing.Drawing;
import dev.varve.formats.write.ActivityJson;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queries.catalog.SummaryQueries;
import dev.varve.queries.catalog.When;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.state.internal.store.StoreView;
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
public final class ExportCommand implements Runnable {

    public final CommandSpec spec;

    private final Console console;
    private final ParameterFlags flags;

    @Mixin
    private GraphOptions graphs;

    @Option(
            names = "--activities",
            description = "Write the whole log as JSON Lines, which imports back to an equal graph.")
    private boolean activities;

    @Mixin
    private OutputOptions output;

    public ExportCommand(Console console) {
        this.console = console;
        spec = CommandSpecs.of(this);
        flags = new ParameterFlags(When.PARAMETERS, spec);
    }

    @Override
    public void run() {
        Arguments given = flags.arguments("export");
        OutputOptions.Form form = output.chosenForm().orElse(null);
        if (activities && (!given.texts().isEmpty() || (form != null && form != OutputOptions.Form.JSONL))) {
            throw new BadInputException(
                    "--activities writes the whole log as JSON Lines; for a part of it, or as CSV, use: varve query changes.");
        }
        graphs.read(console, graph -> {
            if (activities) {
                writeLog(graph);
            } else if (form == OutputOptions.Form.GRAPHML || form == OutputOptions.Form.GEXF) {
                draw(graph, new When(given, graph).snapshots(), form == OutputOptions.Form.GEXF);
            } else {
                QueryDefinition query = SummaryQueries.EXPORT;
                output.write(
                        console,
                        query.header(given),
                        rows -> query.write(graph, given, rows, (request, sink) -> {}, null));
            }
        });
    }

    private void writeLog(StoreView graph) {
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

    private void draw(StoreView graph, Snapshots snapshots, boolean gexf) {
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
