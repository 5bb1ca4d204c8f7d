package dev.varve.algorithms.program;

/** The out-arcs or in-arcs of a {@link LaneVertex} in any lane, indexed from 0 and sorted by their other ends. */
public interface LaneArcs {
    /** Returns the number of arcs. */
    int size();

    /** Returns the number of the vertex at the arc's other end. */
    int neighbor(int arc);

    /** Returns the value that the vertex at the other end had in a lane at the end of the previous round. */
    double neighborValue(int arc, int lane);

    /** Returns the weight, or 1 unless the description is weighted. A new weight ends one arc and starts another. */
    double weight(int arc);

    /** Returns the mask of the lanes that have the arc. */
    long lanes(int arc);

    /** Returns the mask of the lanes that have the arc while the previous lane does not. It never includes lane 0. */
    long added(int arc);

    /** Returns the mask of the lanes that lack the arc while the previous lane has it. */
    long removed(int arc);
}
