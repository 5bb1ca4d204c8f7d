package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.queries.catalog.When;
import dev.varve.schemas.Message;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.server.http.Bulkhead;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import dev.varve.sql.SqlSession;
import dev.varve.sql.SqlText;
import dev.varve.state.internal.store.StoreView;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Read-only SQL. Flink starts with the first statement. Statements share one thread, as its planner requires. */
final class SqlRoute implements AutoCloseable {
    private static final int MAX_STATEMENT_LENGTH = 1 << 16;
    private static final Parameter<String> QUERY = Parameter.of("query", "SQL", ValueType.TEXT, "One query.");

    private final ServedGraphs graphs;
    private final Bulkhead bulkhead;
    private final ServerSettings settings;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> new Thread(work, "varve-sql"));
    private volatile @Nullable SqlSession session;

    SqlRoute(ServedGraphs graphs, Bulkhead bulkhead, ServerSettings settings) {
        this.graphs = graphs;
        this.bulkhead = bulkhead;
        this.settings = settings;
    }

    List<Route> routes() {
        String path = ServedGraphs.PATH + "/sql";
        List<Parameter<?>> ofGet = RowResponse.parameters(When.PARAMETERS, QUERY, ServedGraphs.COMMIT);
        List<Parameter<?>> ofPost = RowResponse.parameters(When.PARAMETERS, ServedGraphs.COMMIT);
        Route.Action get = (exchange, arguments) -> answer(exchange, arguments, arguments.get(QUERY));
        Route.Action post =
                (exchange, arguments) -> answer(exchange, arguments, statement(exchange.body(MAX_STATEMENT_LENGTH)));
        String summary = "Run the read-only SQL query in the body.";
        return List.of(
                Route.rows(path, "Run one read-only SQL query.", ofGet, get),
                new Route("POST", path, summary, ofPost, "text/plain", Route.ROWS, post));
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

    private void answer(Exchange exchange, Arguments arguments, String text) {
        ServedGraphs.Served served = graphs.of(exchange);
        SqlText.soleQuery(text);
        bulkhead.run(exchange, () -> {
            StoreView graph = served.view(arguments);
            new When(arguments, graph).validated();
            RowResponse answer = new RowResponse(exchange, arguments, graph.commit()).keep(QUERY.name(), text);
            SqlSession.Output output = new SqlSession.Output() {
                @Override
                public void rows(List<String> columns, Iterator<@Nullable Object[]> rows) {
                    answer.write(columns, writer -> rows.forEachRemaining(writer::write));
                }

                @Override
                public void warning(Message warning) {
                    answer.notice(warning);
                }
            };
            await(thread.submit(() -> session().executeConfined(graph, arguments, settings.memory(), text, output)));
        });
    }

    private SqlSession session() {
        int tasks = Math.min(4, Runtime.getRuntime().availableProcessors());
        SqlSession open = session != null ? session : new SqlSession(settings.jars(), tasks);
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
