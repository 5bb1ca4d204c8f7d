package dev.varve.cypher.match;

/** One step of a search. It binds some more of the pattern in each way that it can, and calls the next step for each. */
public interface Step {
    /** @param lanes those that hold all that is bound so far; never none */
    void run(long lanes);

    /** A step before it belongs to a thread. */
    interface Plan {
        Step open(Search search, Step next);
    }
}
