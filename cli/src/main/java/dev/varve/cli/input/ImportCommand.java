package dev.varve.cli.input;

import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Add files of activities to a graph, as one atomic commit.",
        footer = {
            "  varve import messages.txt --graph msgs",
            "  varve import roads.csv.gz --graph roads --undirected --columns src,dst,weight",
            "  varve import calls.csv --graph calls --map src=Caller --map dst=Callee --timezone Asia/Tokyo"
        })
public final class ImportCommand implements Subcommand {

    @Parameters(
            paramLabel = "FILE",
            description =
                    "Edge lists, CSV, xlsx, JSON, Avro, Parquet, GraphML, GEXF, GML or Pajek; plain, compressed or in an archive. Also folders, patterns, and - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--graph", paramLabel = "DIR", description = "The store. It is created if it does not exist.")
    private @Nullable String graph;

    @Option(names = "--dry-run", description = "Show how the files would be read, and write nothing.")
    private boolean dryRun;

    @Option(names = "--again", description = "Import a file even if it was imported before.")
    private boolean again;

    @Option(names = "--undirected", description = "Make a graph in which a-b and b-a are the same edge.")
    private boolean undirected;

    @Mixin
    private InputOptions input;

    @Override
    public void run(Console console) {
        if (dryRun) {
            Store store = graph == null ? null : Store.toWrite(graph);
            FileImport.run(console, input, files, store, undirected, FileImport.Mode.DRY_RUN);
            return;
        } else if (graph == null) {
            throw new BadInputException("import needs --graph DIR; add it, or give --dry-run.");
        }
        Path folder = Locations.localPath(graph);
        boolean existed = Locations.isUri(graph) || Files.exists(folder);
        FileImport.Mode mode = again ? FileImport.Mode.AGAIN : FileImport.Mode.ONCE;
        try {
            FileImport.run(console, input, files, Store.toWrite(graph), undirected, mode);
        } catch (RuntimeException e) {
            // Removes the folders that the import created; delete() leaves any that is not empty.
            if (!existed) {
                Stream.of("tmp", "skipped", "")
                        .forEach(name -> folder.resolve(name).toFile().delete());
            }
            throw e;
        }
    }
}
