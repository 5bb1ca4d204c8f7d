package dev.varve.algorithms.library;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.List;
import java.util.stream.Collectors;

/** The algorithms that run as steps on either engine. */
public final class Algorithms {
    public static final List<Algorithm> ALL = List.of(
            PageRank.ALGORITHM,
            WeakComponents.ALGORITHM,
            ShortestPaths.BY_WEIGHT,
            ShortestPaths.BY_HOPS,
            Degrees.ALGORITHM,
            Triangles.COUNT,
            Triangles.CLUSTERING,
            Cores.ALGORITHM,
            StrongComponents.ALGORITHM,
            LabelPropagation.ALGORITHM,
            IndependentSet.ALGORITHM,
            MatrixVector.ALGORITHM,
            PageRank.WITH_RESTART,
            LineRank.ALGORITHM,
            Radii.ALGORITHM,
            Closeness.ALGORITHM,
            TemporalReach.ALGORITHM,
            DynamicCentrality.ALGORITHM);

    private Algorithms() {}

    public static Algorithm named(String name) {
        return named(name, ALL);
    }

    public static Algorithm named(String name, List<Algorithm> known) {
        return known.stream()
                .filter(algorithm -> algorithm.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(quote(name) + " is not an algorithm; use one of "
                        + known.stream().map(Algorithm::name).collect(Collectors.joining(", ")) + "."));
    }
}
