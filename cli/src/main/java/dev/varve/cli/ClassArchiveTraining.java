package dev.varve.cli;

import dev.varve.cli.terminal.Console;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.OutputStream;
import java.util.stream.Stream;

/** Runs the usual commands on a small graph, so that the JVM can archive the classes that they load. */
final class ClassArchiveTraining {
    private ClassArchiveTraining() {}

    static void run() {
        System.err.println("Running the usual commands on a throwaway graph.");
        try (ScratchFolder scratch = ScratchFolder.temporary()) {
            String file = scratch.newPath().toString();
            String store = scratch.newPath().toString();
            run("generate rmat --scale 8 --weighted --output", file);
            run("import --graph", store, file);
            Stream.of(
                            "stats --every 1mo",
                            "export --format jsonl",
                            "query neighbors --vertex 1 --hops 2 --format table",
                            "run pagerank --snapshots 32 --iterations 2 --precision single --top 2 --timings -",
                            "run wcc --snapshots 32",
                            "run bfs --snapshots 32 --source 1",
                            "run sssp --snapshots 32 --source 1",
                            "run pagerank --snapshots 32 --iterations 2 --engine flink")
                    .forEach(command -> run(command + " --graph", store));
            run("sql --graph", store, "SELECT component, COUNT(*) FROM wcc GROUP BY component");
        }
    }

    private static void run(String words, String... paths) {
        Console console = Console.embedded(System.in, OutputStream.nullOutputStream(), System.err);
        Stream<String> args = Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(paths));
        Main.run(console, args.toArray(String[]::new));
    }
}
