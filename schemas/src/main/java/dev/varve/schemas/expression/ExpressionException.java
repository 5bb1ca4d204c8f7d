package dev.varve.schemas.expression;

import dev.varve.schemas.BadInputException;
import java.time.DateTimeException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A mistake at some position of an expression. {@link Condition} turns it into an error for the user. */
public final class ExpressionException extends RuntimeException {
    private final int position;

    /** @param problem a sentence that names the cause and the cure */
    public ExpressionException(int position, String problem) {
        this(position, problem, null);
    }

    public ExpressionException(int position, String problem, @Nullable Throwable cause) {
        super(problem, cause);
        this.position = position;
    }

    public int position() {
        return position;
    }

    /** Computes a value. If that fails because of the values involved, the failure is blamed on a position. */
    public static <T extends @Nullable Object> T at(int position, Supplier<T> computation) {
        try {
            return computation.get();
        } catch (BadInputException e) {
            throw new ExpressionException(position, String.valueOf(e.getMessage()));
        } catch (ArithmeticException | DateTimeException e) {
            throw new ExpressionException(position, "the result is out of range; use smaller numbers, or toFloat().");
        }
    }
}
