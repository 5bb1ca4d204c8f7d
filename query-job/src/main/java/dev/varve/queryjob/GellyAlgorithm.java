package dev.varve.queryjob;

import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Column;
import dev.varve.algorithms.library.Parameter;
import dev.varve.algorithms.step.Computation;
import java.util.List;

/** One of Gelly's library algorithms, for the {@link GellyEngine}. */
record GellyAlgorithm(Kind kind, int rounds) implements Computation {
    private static final Parameter ITERATIONS = new Parameter("iterations", "N", "20", "How many rounds.");

    static final List<Algorithm> ALL = List.of(
            new Algorithm(
                    "hits",
                    "Score vertices as authorities and as hubs, with Gelly.",
                    List.of(new Column("authority", Column.Type.SCORE), new Column("hub", Column.Type.SCORE)),
                    List.of(ITERATIONS),
                    "--every 1mo --top 5 --by hub",
                    settings -> new GellyAlgorithm(Kind.HITS, settings.count(ITERATIONS, 1))),
            pairs("jaccard", "by the share of their neighbours that they have in common", Kind.JACCARD),
            pairs("adamic-adar", "by their common neighbours, the rarer the better", Kind.ADAMIC_ADAR));

    enum Kind {
        HITS,
        JACCARD,
        ADAMIC_ADAR
    }

    private static Algorithm pairs(String name, String how, Kind kind) {
        return new Algorithm(
                name,
                "Score pairs of vertices " + how + ", with Gelly.",
                List.of(
                        new Column("other", Column.Type.PARTNER),
                        new Column(name.replace('-', '_'), Column.Type.SCORE)),
                List.of(),
                "--vertex alice --top 10",
                settings -> new GellyAlgorithm(kind, 0));
    }
}
