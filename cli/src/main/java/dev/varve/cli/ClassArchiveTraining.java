package dev.varve.cli;

import dev.varve.cli.terminal.Console;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs the usual commands on a small graph, so that the JVM can archive the classes that they load. */
final class ClassArchiveTraining {
    private static final List<String> IN_PROCESS = List.of(
            "info",
            "stats --every 1mo",
            "export --format jsonl --per 1mo",
            "export --where weight>2 --weight-by sum --at 2024-03-01",
            "query neighbors --vertex 1 --hops 2 --format table",
            "query path --source 1 --target 2",
            "run pagerank --snapshots 32 --iterations 2 --precision single --top 2 --timings - --plan lanes",
            "run pagerank --every 7d --window 14d --plan snapshots --explain",
            "run degree --per 1mo --top 2 --plan snapshots");

    private static final List<String> UNDER_EACH_PLAN = List.of("wcc", "bfs --source 1", "sssp --source 1");

    private ClassArchiveTraining() {}

    /** @param stage {@code flink} for the commands that start Flink, and anything else for the others */
    static void train(String stage) {
        try (ScratchFolder scratch = ScratchFolder.temporary()) {
            String file = scratch.newPath().toString();
            String store = scratch.newPath().toString();
            run("generate rmat --scale 10 --weighted --output", file);
            run("import --graph", store, file);
            if (stage.equals("flink")) {
                run("run pagerank --snapshots 32 --iterations 2 --engine flink --graph", store);
                run("run wcc --snapshots 32 --engine flink --plan partitioned --graph", store);
                run("sql --graph", store, "SELECT component, COUNT(*) FROM wcc GROUP BY component");
                return;
            }
            IN_PROCESS.forEach(command -> run(command + " --graph", store));
            for (String algorithm : UNDER_EACH_PLAN) {
                for (String plan : List.of("lanes", "snapshots", "incremental")) {
                    run(
                            "run " + algorithm + " --snapshots 32 --from 2024-07-01 --top 2 --plan " + plan
                                    + " --graph",
                            store,
                            "--output",
                            file);
                }
            }
            run(
                    "cypher --every 1mo --graph",
                    store,
                    "MATCH (a)-[r]->(b)-->(c) WHERE r.weight > 2 RETURN a.id, count(*) AS n ORDER BY n LIMIT 2");
            run("run pagerank --help");
        }
        saveAnswer("--version", "version.txt");
        saveAnswer("--help", "help.txt");
    }

    /** The launcher answers these flags from the files, without starting a JVM. */
    private static void saveAnswer(String flag, String name) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        Main.run(Console.embedded(System.in, text, System.err), flag);
        try {
            Files.write(Path.of(System.getProperty("varve.home", "."), name), text.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void run(String words, String... paths) {
        Console console = Console.embedded(System.in, OutputStream.nullOutputStream(), System.err)
                .silent();
        Stream<String> args = Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(paths));
        if (Main.run(console, args.toArray(String[]::new)) != 0) {
            System.err.println("This failed: varve " + words);
        }
    }
}
