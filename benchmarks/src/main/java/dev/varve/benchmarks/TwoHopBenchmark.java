package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.internal.view.Windows;
import dev.varve.state.query.Direction;
import dev.varve.state.query.GraphQueries;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;

/** Times two-hop queries from random vertices at random times, one after another, against PostgreSQL. */
record TwoHopBenchmark(Store store, Path postgres) {
    private static final int QUERIES = 1000;
    private static final String TWO_HOPS = """
            WITH one AS MATERIALIZED (SELECT DISTINCT dst FROM edges WHERE src = ? AND since <= ? AND until > ?)
            SELECT dst, min(hops) FROM (
                SELECT dst, 1 AS hops FROM one
                UNION ALL
                SELECT e.dst, 2 FROM one, LATERAL (SELECT dst FROM edges WHERE src = one.dst AND since <= ? AND until > ? OFFSET 0) e
            ) found WHERE dst <> ? GROUP BY dst""";

    private record Query(String vertex, int second) {}

    /** The number of rows, and a checksum of their ids and hops that any wrong row would change. */
    private static final class Digest {
        long rows;
        long sum;

        void add(String id, int hops) {
            rows++;
            sum += HashCommon.mix(31L * id.hashCode() + hops);
        }
    }

    private interface QueryRunner {
        void run(Query query, Digest digest) throws SQLException;
    }

    private record Pass(double seconds, long rows, long sum) {}

    /** Takes the store and PostgreSQL's folder. Runs in a new process, so that the first queries meet a cold JVM. */
    public static void main(String[] args) throws IOException, SQLException {
        System.out.print(new TwoHopBenchmark(Store.at(Path.of(args[0])), Path.of(args[1])).run());
    }

    private String run() throws IOException, SQLException {
        List<List<Query>> sets = List.of(queries(1, QUERIES), queries(2, 5 * QUERIES));
        GraphQueries api = GraphQueries.of(store.latest());
        QueryRunner varve = (query, digest) -> api.neighbors(
                query.vertex,
                2,
                Direction.OUT,
                Snapshots.at(1000L * query.second),
                found -> digest.add(found.id(), found.hops()));
        List<Pass> varvePasses = List.of(pass(sets.get(0), varve), pass(sets.get(1), varve));
        Table table = new Table("Two-hop queries", "Rows", "Varve, s", "PostgreSQL, s", "Ratio");
        try (Postgres server = new Postgres(postgres);
                Connection connection = server.connect()) {
            load(connection);
            try (PreparedStatement statement = connection.prepareStatement(TWO_HOPS)) {
                for (int i = 0; i < 2; i++) {
                    Pass postgresPass = pass(sets.get(i), (query, digest) -> execute(statement, query, digest));
                    if (postgresPass.rows != varvePasses.get(i).rows || postgresPass.sum != varvePasses.get(i).sum) {
                        throw new IllegalStateException(
                                "the answers differ: " + postgresPass + " and " + varvePasses.get(i));
                    }
                    table.row(
                            i == 0
                                    ? "The first 1,000, on a store just opened"
                                    : "The next 5,000, about other vertices and times",
                            String.format(Locale.ROOT, "%,d", postgresPass.rows),
                            varvePasses.get(i).seconds,
                            postgresPass.seconds,
                            postgresPass.seconds / varvePasses.get(i).seconds);
                }
            }
        }
        return table.toString();
    }

    private List<Query> queries(long seed, int count) {
        StoreView graph = store.latest();
        Random random = new Random(seed);
        return Stream.generate(() -> new Query(
                        graph.numbered().id(random.nextInt(graph.numbered().vertexCount())), (int) (random.nextLong(
                                        graph.firstTime().orElseThrow(),
                                        graph.lastTime().orElseThrow())
                                / 1000)))
                .limit(count)
                .toList();
    }

    private static Pass pass(List<Query> queries, QueryRunner runner) throws SQLException {
        Digest digest = new Digest();
        long start = System.nanoTime();
        for (Query query : queries) {
            runner.run(query, digest);
        }
        return new Pass((double) (System.nanoTime() - start) / 1e9, digest.rows, digest.sum);
    }

    private static void execute(PreparedStatement statement, Query query, Digest digest) throws SQLException {
        for (int i = 1; i <= 6; i++) {
            statement.setInt(i, i == 1 || i == 6 ? Integer.parseInt(query.vertex) : query.second);
        }
        try (ResultSet rows = statement.executeQuery()) {
            while (rows.next()) {
                digest.add(Integer.toString(rows.getInt(1)), rows.getInt(2));
            }
        }
    }

    /** One row for each unbroken lifetime of an edge, with integer ids and times, under a covering index. */
    private void load(Connection connection) throws SQLException {
        NumberedGraph graph = store.latest().numbered();
        try (Statement sql = connection.createStatement()) {
            sql.execute("CREATE UNLOGGED TABLE edges (src int, dst int, since int, until int)");
            try (PrintStream rows = new PrintStream(
                    new PGCopyOutputStream(connection.unwrap(PGConnection.class), "COPY edges FROM STDIN"),
                    false,
                    UTF_8)) {
                long[] open = {-1, -1, 0, 0};
                Runnable write = () -> rows.print(
                        open[0] < 0
                                ? ""
                                : graph.id((int) open[0]) + "\t" + graph.id((int) open[1]) + "\t" + open[2] / 1000
                                        + "\t" + Math.min(Integer.MAX_VALUE, open[3] / 1000) + "\n");
                graph.history(Snapshots.at(0)).replay(Region.ALL, Windows.at(Snapshots.at(0)), interval -> {
                    if (interval.src != open[0] || interval.dst != open[1] || interval.from != open[3]) {
                        write.run();
                        open[0] = interval.src;
                        open[1] = interval.dst;
                        open[2] = interval.from;
                    }
                    open[3] = interval.until;
                });
                write.run();
            }
            sql.execute("CREATE INDEX ON edges (src, since) INCLUDE (until, dst)");
            sql.execute("VACUUM (FREEZE, ANALYZE) edges");
        }
    }
}
