package dev.varve.algorithms.library;

import dev.varve.schemas.BadInputException;
import java.util.List;
import java.util.stream.Collectors;

/** The registry. */
public final class Algorithms {
    public static final List<Algorithm> ALL =
            List.of(PageRank.ALGORITHM, WeakComponents.ALGORITHM, ShortestPaths.BY_WEIGHT, ShortestPaths.BY_HOPS);

    private Algorithms() {}

    public static Algorithm named(String name) {
        return ALL.stream()
                .filter(algorithm -> algorithm.name().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException(BadInputException.quote(name) + " is not an algorithm; use one of "
                                + ALL.stream().map(Algorithm::name).collect(Collectors.joining(", ")) + "."));
    }
}
