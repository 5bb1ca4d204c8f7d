package dev.varve.queries.catalog;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.View;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.internal.store.StoreView;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs an algorithm as a query. The arguments are the algorithm's own, and those that select its rows. */
public record AlgorithmQuery(AlgorithmDefinition algorithm, Arguments arguments) {
    private static final Parameter<Integer> TOP = Parameter.count(
            "top", "K", 1, "Only the K best per snapshot: highest ranks, lowest distances, lowest component ids.");
    private static final Parameter<String> VERTEX =
            Parameter.vertex("vertex", "Only this vertex's rows.").repeatable();
    private static final Parameter<Boolean> DISTRIBUTION = Parameter.toggle(
            "distribution",
            "Count the vertices with each value instead of listing them. With {top}, the most common values.");
    private static final Parameter<String> BY = Parameter.of(
            "by", "COLUMN", ValueType.TEXT, "The column for {top} or {distribution}. By default the first.");

    public static QueryDefinition of(AlgorithmDefinition algorithm) {
        List<Parameter<?>> parameters = new ArrayList<>(algorithm.parameters());
        parameters.addAll(List.of(TOP, VERTEX, DISTRIBUTION, BY));
        return new QueryDefinition(
                algorithm.name(),
                algorithm.summary(),
                QueryDefinition.Scope.SNAPSHOT,
                List.copyOf(parameters),
                List.of(algorithm.example()),
                arguments -> new AlgorithmQuery(algorithm, arguments).schema().header(),
                context -> new AlgorithmQuery(algorithm, context.arguments()).run(context));
    }

    public ResultSchema schema() {
        int counted = arguments.isOn(DISTRIBUTION) ? select(new int[0], 0).column() : -1;
        return ResultSchema.of(algorithm, counted, top());
    }

    public AlgorithmRequest request(StoreView graph) {
        return request(graph, when(graph).snapshots());
    }

    AlgorithmRequest request(StoreView graph, Snapshots snapshots) {
        if (arguments.has(BY) && !arguments.isOn(DISTRIBUTION) && top() == 0) {
            throw BadInputException.of("{by} goes with {top} or {distribution}; add one of them.");
        }
        int[] vertices = graph.numbered().vertices(arguments.all(VERTEX));
        Selection selection = select(vertices, arguments.isOn(DISTRIBUTION) ? 0 : top());
        return algorithm.request(graph, arguments, snapshots, selection);
    }

    public When when(StoreView graph) {
        return new When(of(algorithm).shared(arguments), graph);
    }

    /** A warning if the view computes weights that neither it nor the algorithm uses. */
    public Optional<Message> ignoredWeights(AlgorithmRequest request) {
        View view = request.snapshots().view();
        boolean used = request.computation() instanceof Program program
                && program.layout().hasWeights();
        return view.weightBy() == null || view.whereEdge() != null || used
                ? Optional.empty()
                : Optional.of(Message.of(
                        "Warning: %s does not use weights here, so {weight-by} has no effect; leave it out, or test the weights with {where-edge}.",
                        algorithm.name()));
    }

    private Selection select(int[] vertices, int top) {
        return algorithm.selection(vertices, top, arguments.find(BY).orElse(null));
    }

    /** 0 if there is no limit. */
    private int top() {
        return arguments.find(TOP).orElse(0);
    }

    private void run(QueryContext context) {
        AlgorithmRequest request = request(context.graph());
        if (context.notices() != null) {
            ignoredWeights(request).ifPresent(context.notices());
        }
        AlgorithmRows rows = new AlgorithmRows(schema(), context.graph(), context.rows(), context.notices());
        context.engine().accept(request, rows);
        rows.finish();
        request.computation().caveat().ifPresent(rows::notice);
    }
}
