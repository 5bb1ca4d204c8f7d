package dev.varve.benchmarks;

import dev.varve.state.storage.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the named benchmarks one after another, and prints their tables. */
@Command(name = "benchmarks/run", mixinStandardHelpOptions = true)
public final class Benchmarks implements Callable<Integer> {
    private enum Suite {
        PAGERANK,
        INGEST,
        QUERIES,
        COMMITS
    }

    @Parameters(paramLabel = "SUITE", description = "Any of ${COMPLETION-CANDIDATES}. By default all.")
    private List<Suite> suites = List.of(Suite.values());

    @Option(names = "--scale", description = "Of the R-MAT graph. By default 20, which is W1.")
    private int scale = 20;

    @Option(names = "--postgres", description = "The folder of PostgreSQL's initdb. By default Debian's.")
    private @Nullable Path postgres;

    @Option(names = "--launcher", hidden = true, required = true)
    private Path launcher;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException {
        try (Scratch scratch = Scratch.temporary()) {
            Bench bench = new Bench(launcher, Files.createDirectory(scratch.newPath()));
            Workload workload = Workload.generate(bench, suites.equals(List.of(Suite.COMMITS)) ? 4 : scale);
            for (Suite suite : suites) {
                System.out.println(
                        switch (suite) {
                            case PAGERANK -> new PageRankBenchmark(bench, workload).run();
                            case QUERIES ->
                                new QueryBenchmark(bench, workload, postgres == null ? Postgres.installed() : postgres)
                                        .run();
                            case COMMITS -> new CommitsBenchmark(bench).run();
                            case INGEST -> new IngestBenchmark(bench, workload).run();
                        });
            }
        }
        return 0;
    }
}
