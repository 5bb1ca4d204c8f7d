package dev.varve.cypher.runtime;

import org.jspecify.annotations.Nullable;

/**
 * A piece of a query's first scan, as in morsel-driven parallelism (Leis, Boncz, Kemper and Neumann 2014).
 *
 * @param vertices of which it has {@code [from, to)}; null if that is a range of all vertices
 * @param firstNeighbor with {@code stopNeighbor}, the range of vertices that the first expansion may reach
 */
public record Morsel(int @Nullable [] vertices, int from, int to, int firstNeighbor, int stopNeighbor) {}
