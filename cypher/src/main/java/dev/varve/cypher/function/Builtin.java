package dev.varve.cypher.function;

import static java.util.Objects.requireNonNull;

import dev.varve.cypher.runtime.Frame;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.Functions;
import dev.varve.schemas.expression.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function.
 *
 * @param accepts the types of its first argument; none for any
 * @param takesNull whether it is called with null arguments; otherwise those make the result null
 */
public record Builtin(
        String name, int minArguments, int maxArguments, Type result, Type[] accepts, boolean takesNull, Body body) {
    /** It throws {@link BadInputException} for an argument that does not suit. */
    public interface Body {
        @Nullable
        Object apply(Inputs inputs);
    }

    /** The arguments of one call. */
    public record Inputs(Frame frame, @Nullable Object[] values) {
        public int count() {
            return values.length;
        }

        public Object get(int index) {
            return requireNonNull(values[index]);
        }

        public <T> T as(int index, Class<T> type, String expected) {
            if (!type.isInstance(values[index])) {
                throw new BadInputException("the function needs " + expected + ", and got "
                        + Values.describe(values[index]) + "; check its arguments.");
            }
            return type.cast(values[index]);
        }

        String text(int index) {
            return Functions.text(get(index));
        }

        double number(int index) {
            return Functions.number(get(index));
        }

        long whole(int index) {
            return as(index, Long.class, "a whole number");
        }

        List<?> list(int index) {
            return as(index, List.class, "a list");
        }
    }

    static Builtin of(String name, int minArguments, int maxArguments, Type result, Body body, Type... accepts) {
        return new Builtin(name, minArguments, maxArguments, result, accepts, false, body);
    }

    static Builtin unary(String name, Type result, Body body, Type... accepts) {
        return of(name, 1, 1, result, body, accepts);
    }

    Builtin takingNull() {
        return new Builtin(name, minArguments, maxArguments, result, accepts, true, body);
    }
}
