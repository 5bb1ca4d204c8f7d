package dev.varve.queries.catalog;

import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.step.Computation;
import dev.varve.schemas.parameter.Parameter;
import java.util.List;

/** One of Gelly's library algorithms. Only the {@code gelly} engine runs it. */
public record GellyAlgorithm(Kind kind, int rounds) implements Computation {
    public static final String ENGINE = "gelly";

    private static final Parameter<Integer> ITERATIONS =
            Parameter.rounds("iterations", 1, "How many rounds.").withDefault("20");

    static final List<AlgorithmDefinition> ALL = List.of(
            new AlgorithmDefinition(
                    "hits",
                    "Score vertices as authorities and as hubs, with Gelly.",
                    List.of(ResultColumn.score("authority"), ResultColumn.score("hub")),
                    List.of(ITERATIONS),
                    "every=1mo top=5 by=hub",
                    settings -> new GellyAlgorithm(Kind.HITS, settings.get(ITERATIONS))),
            pairs("jaccard", "by the share of their neighbours that they have in common", Kind.JACCARD),
            pairs("adamic-adar", "by their common neighbours, the rarer the better", Kind.ADAMIC_ADAR));

    /** The supported algorithms. */
    public enum Kind {
        HITS,
        JACCARD,
        ADAMIC_ADAR
    }

    @Override
    public List<String> engines() {
        return List.of(ENGINE);
    }

    private static AlgorithmDefinition pairs(String name, String how, Kind kind) {
        return new AlgorithmDefinition(
                name,
                "Score pairs of vertices " + how + ", with Gelly.",
                List.of(
                        new ResultColumn("other", ResultColumn.Type.PARTNER),
                        ResultColumn.score(name.replace('-', '_'))),
                List.of(),
                "vertex=alice top=10",
                settings -> new GellyAlgorithm(kind, 0));
    }
}
