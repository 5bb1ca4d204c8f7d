package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.server.Server;
import dev.varve.server.ServerSettings;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.testkit.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Writes a store with continuous queries, and what they have answered. Between them they have every kind of parameter
 * and of cell, revised and withdrawn results, and a merged file of results. Run it once for each new format version.
 */
final class ContinuousSample {
    static final int DAYS = 70;

    /** The words after {@code continuous add}, by each query's name. */
    private static final Map<String, String> QUERIES = Map.of(
            "ranks", "pagerank --top 2 --window 7d --weighted --damping 0.8 --every 1d",
            "restarts", "rwr --source v0 --source v1 --iterations 5 --top 1 --every 7d",
            "sizes", "wcc --distribution --label pays --label calls --from 2024-01-10 --every 7d",
            "arrivals", "temporal-reach --source v0 --start 2024-01-01 --delay 1h --vertex v3 --every 7d",
            "edges", "edge --src v0 --dst v1 --window 3d --every 7d",
            "paths", "path --source v0 --target v3 --max-hops 4 --top 1 --every 7d");

    static final String VIEWED = "viewed";
    private static final String VIEWED_QUERY = "pagerank --top 2 --per 1w --timezone Europe/Berlin --weight-by sum:day"
            + " --where day>1 --where-edge weight>2 --where-vertex id<>'v4'";

    private ContinuousSample() {}

    /** The queries in the sample of a format version. */
    static List<String> names(int version) {
        return Stream.concat(QUERIES.keySet().stream(), version < 2 ? Stream.empty() : Stream.of(VIEWED))
                .toList();
    }

    /** Takes the new folder. */
    public static void main(String[] args) throws IOException {
        Path sample = Path.of(args[0]);
        Path folder = sample.resolve("store");
        Store store = Store.at(folder);
        add(store, contact(0), contact(1), contact(2), contact(3));
        add(store, Activity.edge(time(2), Op.ADD_EDGE, "v1", "erased"));
        List<String> names = names(FramedFile.FORMAT_VERSION);
        names.forEach(name -> register(name, folder).rows());
        try (Server server = new Server(Map.of("g", store), ServerSettings.local(0, null), failure -> {})) {
            for (int day = 4; day <= DAYS; day++) {
                add(store, contact(day));
                awaitRanks(folder, day);
            }
            Varve.run("erase", "--graph", folder, "--vertex", "erased", "--yes").rows();
            add(store, Activity.edge(time(DAYS - 20), Op.ADD_EDGE, "v0", "v3").withLabel("pays"));
            Await.until(() ->
                    FormatSample.answer("continuous results ranks", folder).contains(",1\n")
                            && Surface.get(server.address(), "/api/v1/graphs/g/continuous")
                                            .split("\"backlog\":0")
                                            .length
                                    > names.size());
        }
        Varve.run("compact", "--graph", folder, "--retain", "0s").rows();
        Files.writeString(sample.resolve("list.csv"), FormatSample.answer("continuous list", folder));
        for (String name : names) {
            Files.writeString(sample.resolve(name + ".jsonl"), results(name, folder));
        }
        assertThat(results("ranks", folder)).contains("\"revision\":1");
        System.exit(0);
    }

    static Varve.Outcome register(String name, Path store) {
        return FormatSample.run(
                "continuous add " + QUERIES.getOrDefault(name, VIEWED_QUERY) + " --name " + name, store);
    }

    static String results(String name, Path store) {
        return FormatSample.answer("continuous results " + name + " --format jsonl", store);
    }

    /** One a day, round a ring of five vertices. */
    static Activity contact(int day) {
        return Activity.edge(time(day), Op.ADD_EDGE, "v" + day % 5, "v" + (day + 1) % 5)
                .withLabel(day % 3 == 0 ? "calls" : "pays")
                .withWeight(1 + day % 4)
                .withProperties(Map.of("day", (long) day, "note", "\"é\""));
    }

    static void add(Store store, Activity... activities) {
        try (StoreImport adding = store.startImport(true)) {
            List.of(activities).forEach(adding::add);
            adding.commit(TimeScale.DATES);
        }
    }

    static void awaitRanks(Path store, int day) {
        Await.until(() -> FormatSample.run("continuous results ranks --last 1", store)
                .out()
                .contains(TimeScale.DATES.format(time(day))));
    }

    private static long time(int day) {
        return TimeScale.DATES.parse("2024-01-01") + day * 86_400_000L;
    }
}
