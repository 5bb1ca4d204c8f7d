package dev.varve.schemas.expression;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A compiled expression. It has no state, so threads may share it. */
public interface Term<R> {
    /** One of the {@link Values}. */
    @Nullable
    Object value(R row);

    /** A term that can read a number without boxing it. */
    interface Numeric<R> extends Term<R> {
        /** The value if it is a number that a double holds exactly, and otherwise NaN. */
        double number(R row);
    }

    /** A term that ignores the row. */
    record Constant<R>(@Nullable Object constant) implements Term<R> {
        @Override
        public @Nullable Object value(R row) {
            return constant;
        }
    }

    /** A term that reads numbers through a second function; see {@link Numeric#number}. */
    static <R> Term<R> numeric(Term<R> values, ToDoubleFunction<R> numbers) {
        return new Numeric<>() {
            @Override
            public @Nullable Object value(R row) {
                return values.value(row);
            }

            @Override
            public double number(R row) {
                return numbers.applyAsDouble(row);
            }
        };
    }
}
