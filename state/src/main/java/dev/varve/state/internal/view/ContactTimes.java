package dev.varve.state.internal.view;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.expression.Datetimes;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Term;
import dev.varve.schemas.expression.TermCompiler;
import dev.varve.schemas.expression.Values;
import dev.varve.state.internal.segment.ActivityCursor;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * The field {@code time} of contacts: a datetime, or a number where times are counters. A constant that is compared with
 * it may also be written as any other time, so {@code time >= '2024-03-01'} means what it says.
 */
record ContactTimes(TimeScale scale, ZoneId zone, long firstTime) {
    private static final List<String> TIME = List.of("time");

    /** Turns each comparison of the time with a constant into one of numbers, which also needs no datetime for each row. */
    Expression rewrite(Expression expression) {
        for (int side = 0;
                side < 2
                        && expression instanceof Expression.Operation test
                        && test.operator().isComparison();
                side++) {
            Expression other = test.operands().get(1 - side);
            if (test.operands().get(side) instanceof Expression.Name name
                    && name.path().equals(TIME)
                    && other.isConstant()) {
                Expression number = scale.isCalendar()
                        ? new Expression.Name(List.of("time", Datetimes.EPOCH_MILLIS), name.position())
                        : name;
                Expression bound = new Expression.Literal(
                        ExpressionException.at(other.position(), () -> bound(other)), other.position());
                return new Expression.Operation(
                        test.operator(), side == 0 ? List.of(number, bound) : List.of(bound, number), test.position());
            }
        }
        return expression.map(this::rewrite);
    }

    /** @param path {@code time}, perhaps with a field of datetimes */
    Term<ActivityCursor> term(List<String> path) {
        if (path.size() > 1 && !scale.isCalendar()) {
            throw new BadInputException("this graph's times are counters, which have no " + quote(path.get(1))
                    + "; compare time with a number.");
        } else if (!scale.isCalendar() || path.contains(Datetimes.EPOCH_MILLIS)) {
            return Term.numeric(ActivityCursor::time, contact -> Values.exactly(contact.time()));
        } else if (path.size() == 1) {
            return contact -> Datetimes.of(contact.time(), zone);
        }
        ToLongFunction<ZonedDateTime> field = Datetimes.field(path.get(1));
        return contact -> field.applyAsLong(Datetimes.of(contact.time(), zone));
    }

    private Object bound(Expression constant) {
        Object value = TermCompiler.valueOf(constant, zone);
        if (value instanceof Number && !scale.isCalendar()) {
            return value;
        } else if (value instanceof ZonedDateTime time && scale.isCalendar()) {
            return time.toInstant().toEpochMilli();
        }
        long time = scale.parse(String.valueOf(value), zone);
        if (Decimals.parse(String.valueOf(value)) != null && scale.isImplausible(time, firstTime)) {
            throw new BadInputException("the time " + value + " would be " + scale.format(time)
                    + "; write a date in quotes, as in '2024-03-01'.");
        }
        return time;
    }
}
