package dev.varve.cypher.function;

import dev.varve.cypher.graph.GraphPath;
import dev.varve.cypher.graph.Node;
import dev.varve.cypher.graph.Relationship;
import dev.varve.schemas.expression.CalendarDuration;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of a value before the query runs. */
public enum Type {
    ANY("any value"),
    BOOLEAN("true or false"),
    NUMBER("a number"),
    TEXT("text"),
    LIST("a list"),
    MAP("a map"),
    NODE("a node"),
    RELATIONSHIP("a relationship"),
    PATH("a path"),
    DATETIME("a datetime"),
    DURATION("a duration");

    private final String description;

    Type(String description) {
        this.description = description;
    }

    public static Type of(@Nullable Object value) {
        List<Class<?>> classes = List.of(
                Void.class,
                Boolean.class,
                Number.class,
                String.class,
                List.class,
                Map.class,
                Node.class,
                Relationship.class,
                GraphPath.class,
                ZonedDateTime.class,
                CalendarDuration.class);
        return Stream.of(values())
                .filter(type -> classes.get(type.ordinal()).isInstance(value))
                .findFirst()
                .orElse(ANY);
    }

    /** Whether a value of this type may be of one of some others. No types stand for all. */
    public boolean mayBe(Type... wanted) {
        return this == ANY || wanted.length == 0 || List.of(wanted).contains(this);
    }

    @Override
    public String toString() {
        return description;
    }
}
