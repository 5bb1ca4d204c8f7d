package dev.varve.cypher.runtime;

import org.jspecify.annotations.Nullable;

/** An aggregate's state for one group, in all lanes. */
public interface Accumulator {
    /**
     * @param values its arguments, of which the first is not null
     * @param counts as {@link Frame#counts}. It is null unless the aggregate counts rows or ignores repeats.
     */
    void add(@Nullable Object[] values, long lanes, long @Nullable [] counts);

    /** Takes in another thread's state of the same aggregate. */
    void merge(Accumulator other);

    /** To be called only once all rows have been added. */
    @Nullable
    Object result(int lane);

    /** Makes an accumulator, and counts what that holds. */
    interface Factory {
        Accumulator create(int lanes, Holding holding);
    }
}
