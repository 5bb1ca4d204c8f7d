package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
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

/** Two-hop neighbourhoods of random vertices at random times, one question after another, beside PostgreSQL. */
public record TwoHopBenchmark(Store store, Path postgres) {
    private static final int QUESTIONS = 1000;
    private static final String TWO_HOPS = """
            WITH one AS MATERIALIZED (SELECT DISTINCT dst FROM edges WHERE src = ? AND since <= ? AND until > ?)
            SELECT dst, min(hops) FROM (
                SELECT dst, 1 AS hops FROM one
                UNION ALL
                SELECT e.dst, 2 FROM one, LATERAL (SELECT dst FROM edges WHERE src = one.dst AND since <= ? AND until > ? OFFSET 0) e
            ) found WHERE dst <> ? GROUP BY dst""";

    private record Question(String vertex, int second) {}

    /** The rows' number, and a sum of their ids and hops that any wrong row would change. */
    private static final class Digest {
        long rows;
        long sum;

        void add(String id, int hops) {
            rows++;
            sum += HashCommon.mix(31L * id.hashCode() + hops);
        }
    }

    private interface Answering {
        void answer(Question question, Digest digest) throws SQLException;
    }

    private record Pass(double seconds, long rows, long sum) {}

    /** Takes the store and PostgreSQL's folder. It has a process of its own, so that its first questions are truly the first. */
    public static void main(String[] args) throws IOException, SQLException {
        System.out.print(new TwoHopBenchmark(Store.at(Path.of(args[0])), Path.of(args[1])).run());
    }

    private String run() throws IOException, SQLException {
        List<List<Question>> sets = List.of(questions(1, QUESTIONS), questions(2, 5 * QUESTIONS));
        GraphQueries queries = GraphQueries.of(store.latest());
        Answering varve = (question, digest) -> queries.neighbors(
                question.vertex,
                2,
                Direction.OUT,
                Snapshots.at(1000L * question.second),
                found -> digest.add(found.id(), found.hops()));
        List<Pass> own = List.of(pass(sets.get(0), varve), pass(sets.get(1), varve));
        Table table = new Table("Two-hop queries", "Rows", "Varve, s", "PostgreSQL, s", "Ratio");
        try (Postgres server = new Postgres(postgres);
                Connection connection = server.connect()) {
            load(connection);
            try (PreparedStatement statement = connection.prepareStatement(TWO_HOPS)) {
                for (int i = 0; i < 2; i++) {
                    Pass theirs = pass(sets.get(i), (question, digest) -> ask(statement, question, digest));
                    if (theirs.rows != own.get(i).rows || theirs.sum != own.get(i).sum) {
                        throw new IllegalStateException("the answers differ: " + theirs + " and " + own.get(i));
                    }
                    table.row(
                            i == 0
                                    ? "The first 1,000, on a store just opened"
                                    : "The next 5,000, about other vertices and times",
                            String.format(Locale.ROOT, "%,d", theirs.rows),
                            own.get(i).seconds,
                            theirs.seconds,
                            theirs.seconds / own.get(i).seconds);
                }
            }
        }
        return table.toString();
    }

    private List<Question> questions(long seed, int count) {
        StoreView graph = store.latest();
        Random random = new Random(seed);
        return Stream.generate(() -> new Question(
                        graph.numbered().id(random.nextInt(graph.numbered().vertexCount())), (int) (random.nextLong(
                                        graph.firstTime().orElseThrow(),
                                        graph.lastTime().orElseThrow())
                                / 1000)))
                .limit(count)
                .toList();
    }

    private static Pass pass(List<Question> questions, Answering answering) throws SQLException {
        Digest digest = new Digest();
        long start = System.nanoTime();
        for (Question question : questions) {
            answering.answer(question, digest);
        }
        return new Pass((double) (System.nanoTime() - start) / 1e9, digest.rows, digest.sum);
    }

    private static void ask(PreparedStatement statement, Question question, Digest digest) throws SQLException {
        for (int i = 1; i <= 6; i++) {
            statement.setInt(i, i == 1 || i == 6 ? Integer.parseInt(question.vertex) : question.second);
        }
        try (ResultSet rows = statement.executeQuery()) {
            while (rows.next()) {
                digest.add(Integer.toString(rows.getInt(1)), rows.getInt(2));
            }
        }
    }

    /** One row for each unbroken life of an edge, with integer ids and times, under a covering index. */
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
                graph.history(Snapshots.at(0)).replay(Region.ALL, label -> true, life -> {
                    if (life.src != open[0] || life.dst != open[1] || life.from != open[3]) {
                        write.run();
                        open[0] = life.src;
                        open[1] = life.dst;
                        open[2] = life.from;
                    }
                    open[3] = life.until;
                });
                write.run();
            }
            sql.execute("CREATE INDEX ON edges (src, since) INCLUDE (until, dst)");
            sql.execute("VACUUM (FREEZE, ANALYZE) edges");
        }
    }
}
