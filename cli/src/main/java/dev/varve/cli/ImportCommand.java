package dev.varve.cli;

import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Add files of activities to a graph, as one atomic commit.",
        footer = {
            "  varve import messages.txt --graph msgs",
            "  varve import roads.csv.gz --graph roads --undirected --columns src,dst,weight",
            "  varve import calls.csv --graph calls --map src=Caller --map dst=Callee --timezone Asia/Tokyo"
        })
final class ImportCommand implements Runnable {
    private final Console console;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Edge lists, CSV, TSV or JSON Lines; plain, gzip or zstd. - is standard input.")
    private List<Path> files;

    @Option(
            names = "--graph",
            required = true,
            paramLabel = "DIR",
            description = "The store, which is made if need be.")
    private String graph;

    @Option(names = "--undirected", description = "Make a graph in which a b and b a are one edge.")
    private boolean undirected;

    @Mixin
    private InputOptions input;

    ImportCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Path folder = GraphStore.localPath(graph);
boolean existed = GraphStore.isUri(graph) || Files.exists(folder);
GraphStore store = GraphStore.toWrite(graph);
        try {
            new FileImport(console, input, false)
                    .run(
                            files,
                            store,
                            !undirected && (!store.exists() || store.latest().directed()));
        } catch (RuntimeException e) {
            // Only empty folders go.
            if (!existed && folder.resolve("tmp").toFile().delete()) { folder.toFile().delete();
            }
            throw e;
        }
    }

    
}
