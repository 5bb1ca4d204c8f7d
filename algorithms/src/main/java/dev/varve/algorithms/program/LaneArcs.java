package dev.varve.algorithms.program;

/** The arcs that leave a {@link LaneVertex}, or arrive at it, in any lane. They are in order of their other ends. */
public interface LaneArcs {
    int size();

    /** The number of the vertex at the other end. */
    int neighbor(int arc);

    /** That vertex's value as the last round left it. */
    double neighborValue(int arc, int lane);

    /** 1 unless the description is weighted. A change of weight ends one arc and starts another. */
    double weight(int arc);

    /** The lanes that have the arc. */
    long lanes(int arc);

    /** The lanes that have it while the lane before does not. Never the first lane. */
    long added(int arc);

    /** The lanes that lack it while the lane before has it. */
    long removed(int arc);
}
