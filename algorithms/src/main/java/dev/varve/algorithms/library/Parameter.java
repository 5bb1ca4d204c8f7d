package dev.varve.algorithms.library;

/**
 * One parameter of an algorithm.
 *
 * @param placeholder stands for its value in help; empty for a switch
 * @param fallback its value if none is given; empty if it has none
 */
public record Parameter(String name, String placeholder, String fallback, String description) {
    public boolean isSwitch() {
        return placeholder.isEmpty();
    }
}
