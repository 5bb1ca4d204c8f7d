package dev.varve.queryjob.question;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Parameter;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An algorithm with the choice of its rows. */
public record AlgorithmQuestion(Algorithm algorithm, Given given) {
    private static final List<Parameter> CHOICE = List.of(
            new Parameter(
                    "top",
                    "K",
                    "",
                    "Only the K best of each snapshot: highest ranks, least distances, smallest components' ids."),
            new Parameter("vertex", "V", "", "Only this vertex's rows. Repeatable.", true),
            new Parameter(
                    "distribution",
                    "",
                    "",
                    "Count the vertices with each value, in place of listing them. With --top, the most common values."),
            new Parameter("by", "COLUMN", "", "The column for --top or --distribution. By default the first."));

    public static Question of(Algorithm algorithm) {
        return new Question(
                algorithm.name(),
                algorithm.summary(),
                Question.Scope.SNAPSHOT,
                Stream.concat(algorithm.parameters().stream(), CHOICE.stream()).toList(),
                List.of(algorithm.example()),
                given -> new AlgorithmQuestion(algorithm, given).shape().header(),
                asked -> new AlgorithmQuestion(algorithm, asked.given()).answer(asked));
    }

    public RowShape shape() {
        boolean hasTolerance =
                algorithm.parameters().stream().anyMatch(each -> each.name().equals("tolerance"));
        return new RowShape(algorithm.name(), algorithm.columns(), hasTolerance, counted(), top());
    }

    public Analysis analysis(GraphView graph) {
        if (given.has("by") && counted() < 0 && top() == 0) {
            throw new BadInputException("--by goes with --top or --distribution; add one of them.");
        }
        int[] vertices = given.all("vertex").stream()
                .mapToInt(graph.numbered()::vertex)
                .sorted()
                .distinct()
                .toArray();
        Selection selection = algorithm.selection(vertices, counted() >= 0 ? 0 : top(), given.text("by"));
        return algorithm.analysis(graph, settings(), given.when().snapshots(graph), selection);
    }

    /** The column whose values are counted, or -1. */
    private int counted() {
        return given.isOn("distribution")
                ? algorithm.selection(new int[0], 0, given.text("by")).column()
                : -1;
    }

    /** 0 for all. */
    private int top() {
        return given.count("top", 1, 0);
    }

    private void answer(Asking asked) {
        Analysis analysis = analysis(asked.graph());
        AlgorithmRows rows = new AlgorithmRows(shape(), asked.graph(), asked.rows(), asked.notices());
        asked.engine().accept(analysis, rows);
        rows.finish();
        if (!analysis.computation().caveat().isEmpty()) {
            asked.notices().accept(analysis.computation().caveat());
        }
    }

    private Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>();
        for (Parameter parameter : algorithm.parameters()) {
            List<String> values = given.all(parameter.name());
            for (int i = 0; i < values.size(); i++) {
                settings.put(
                        Parameter.key(parameter.name(), i),
                        parameter.isSwitch() ? String.valueOf(given.isOn(parameter.name())) : values.get(i));
            }
        }
        return settings;
    }
}
