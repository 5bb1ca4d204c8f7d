package dev.varve.cypher.compile;

import dev.varve.schemas.Snapshots;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The algorithms that {@code CALL} can run. Their arguments are as in a query's map. */
public interface Procedures {
    /** Receives one row of one snapshot. Its cells are values, except that a time is a long. */
    interface Rows {
        void accept(long asOf, @Nullable Object[] cells);
    }

    /** One of an algorithm's columns. */
    record Output(String name, boolean isTime) {}

    /** @throws BadInputException if there is no such algorithm, or an argument does not suit it */
    List<Output> columns(String name, Map<String, Object> arguments);

    /** @param batch some consecutive ones of the query's snapshots */
    void run(String name, Map<String, Object> arguments, Snapshots batch, Rows rows);
}
