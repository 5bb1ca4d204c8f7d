package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.library.Parameter;
import dev.varve.queryjob.question.Given;
import dev.varve.queryjob.sql.SqlSession;
import dev.varve.queryjob.sql.SqlText;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Gate;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import dev.varve.state.GraphView;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Read-only SQL. Flink starts with the first statement, and all run on one thread, to which its planner is tied. */
final class SqlRoute implements AutoCloseable {
    private static final int LONGEST_STATEMENT = 1 << 16;
    private static final Parameter QUERY = new Parameter("query", "SQL", "", "One query.");

    private final Graphs graphs;
    private final Gate gate;
    private final ServerSettings settings;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> new Thread(work, "varve-sql"));
    private volatile @Nullable SqlSession session;

    SqlRoute(Graphs graphs, Gate gate, ServerSettings settings) {
        this.graphs = graphs;
        this.gate = gate;
        this.settings = settings;
    }

    List<Route> routes() {
        String path = Graphs.PATH + "/sql";
        return List.of(
                Route.get(
                        path,
                        "Run one read-only SQL query.",
                        RowAnswer.parameters(Given.WHEN, QUERY, Graphs.COMMIT),
                        OpenApi.ROWS,
                        (exchange, given) -> answer(exchange, given, given.required(QUERY.name()))),
                new Route(
                        "POST",
                        path,
                        "Run the read-only SQL query in the body.",
                        RowAnswer.parameters(Given.WHEN, Graphs.COMMIT),
                        "text/plain",
                        OpenApi.ROWS,
                        (exchange, given) -> {
                            String text = statement(exchange.body(LONGEST_STATEMENT));
                            answer(exchange, given.with(QUERY.name(), List.of(text)), text);
                        }));
    }

    @Override
    public void close() {
        thread.shutdownNow();
        Optional.ofNullable(session).ifPresent(SqlSession::close);
    }

    /** No statement starts with a brace, so such a body is JSON. */
    private static String statement(byte[] body) {
        String text = new String(body, UTF_8);
        return text.stripLeading().startsWith("{")
                ? Json.read(body).path(QUERY.name()).asText()
                : text;
    }

    private void answer(Exchange exchange, Given given, String text) {
        Graphs.Served served = graphs.of(exchange);
        SqlText.soleQuery(text);
        gate.run(exchange, () -> {
            GraphView graph = served.view(given);
            graph.numbered().labelsOf(given.when().snapshots(graph));
            RowAnswer answer = new RowAnswer(exchange, given, graph.commit());
            await(thread.submit(() -> session()
                    .executeConfined(
                            graph,
                            given.when(),
                            settings.memory(),
                            text,
                            (columns, rows) -> answer.write(columns, writer -> rows.forEachRemaining(writer::write)))));
        });
    }

    private SqlSession session() {
        SqlSession open = session != null
                ? session
                : new SqlSession(
                        settings.jars(), Math.min(4, Runtime.getRuntime().availableProcessors()));
        session = open;
        return open;
    }

    private static void await(Future<?> statement) {
        try {
            statement.get();
        } catch (InterruptedException e) {
            statement.cancel(true);
            throw new CancellationException("the statement was stopped");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(e.getCause());
        }
    }
}
