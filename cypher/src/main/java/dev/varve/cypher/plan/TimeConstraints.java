package dev.varve.cypher.plan;

import dev.varve.cypher.function.GraphFunctions;
import dev.varve.cypher.match.TimeLimit;
import dev.varve.cypher.plan.QueryGraph.Condition;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.syntax.Form;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.expression.CalendarDuration;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Call;
import dev.varve.schemas.expression.Expression.Name;
import dev.varve.schemas.expression.Expression.Operation;
import dev.varve.schemas.expression.Operator;
import dev.varve.schemas.expression.Term;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern's conditions say of the differences between its contacts' times. All that follows from them is found too, as in
 * a simple temporal network (Dechter, Meiri and Pearl 1991): {@code x < y < z <= x + 1h} also limits {@code y} to the hour.
 */
final class TimeConstraints {
    private static final long NONE = TimeLimit.NONE;
    private static final long MAX_CLOCK_CHANGE = Duration.ofDays(1).toMillis();

    private final QueryGraph pattern;
    private final PlanContext context;
    /** The contacts that are constrained. The first stands for the time 0. */
    private final List<String> members = new ArrayList<>(List.of(""));

    private final List<long[]> found = new ArrayList<>();
    private final Set<Condition> absorbed = new HashSet<>();
    /** {@code most[i][j]} is the most that member j can be after member i. */
    private final long[][] most;

    /** A member's time plus an offset, which may be known only to lie in a range. */
    private record Shifted(String member, long least, long most) {}

    TimeConstraints(QueryGraph pattern, PlanContext context) {
        this.pattern = pattern;
        this.context = context;
        for (Condition condition : context.hasContacts() ? pattern.conditions() : List.<Condition>of()) {
            if (condition.expression() instanceof Operation test
                    && test.operator().isComparison()
                    && read(test)) {
                absorbed.add(condition);
            } else if (Trees.isCall(condition.expression(), GraphFunctions.RISING)) {
                readRising((Call) condition.expression());
            }
        }
        most = new long[members.size()][members.size()];
        Stream.of(most).forEach(row -> Arrays.fill(row, NONE));
        found.forEach(
                each -> most[(int) each[0]][(int) each[1]] = Math.min(most[(int) each[0]][(int) each[1]], each[2]));
        for (int via = 0; via < most.length; via++) {
            for (long[] from : most) {
                for (int to = 0; to < most.length; to++) {
                    if (from[via] != NONE && most[via][to] != NONE) {
                        from[to] = Math.min(from[to], sum(from[via], most[via][to]));
                    }
                }
            }
        }
    }

    List<String> members() {
        return members;
    }

    /** Whether the limits make a condition's own test needless. */
    boolean absorbs(Condition condition) {
        return absorbed.contains(condition);
    }

    /** Null if nothing limits the contact, given those whose times are known. */
    @Nullable
    TimeLimit limitOf(String contact, Set<String> known) {
        int own = members.indexOf(contact);
        int[] others = IntStream.range(0, own < 0 ? 0 : members.size())
                .filter(other -> other != own && (other == 0 || known.contains(members.get(other))))
                .filter(other -> most[other][own] != NONE || most[own][other] != NONE)
                .toArray();
        return others.length == 0
                ? null
                : new TimeLimit(
                        others,
                        IntStream.of(others)
                                .mapToLong(other -> -most[own][other])
                                .toArray(),
                        IntStream.of(others)
                                .mapToLong(other -> most[other][own])
                                .toArray());
    }

    /** The value of an expression that is the same for every row; null if it is not. */
    static @Nullable Object constant(Expression expression, PlanContext context) {
        boolean plain =
                expression.nodes().stream().noneMatch(node -> node instanceof Name || node instanceof Form.Subquery);
        return plain && context.compile(expression) instanceof Term.Constant<Frame> known ? known.constant() : null;
    }

    /** Returns whether the constraints now say all that the comparison does. */
    private boolean read(Operation test) {
        Shifted left = shifted(test.operands().get(0));
        Shifted right = shifted(test.operands().get(1));
        Operator operator = test.operator();
        if (left == null || right == null || left.member.equals(right.member) || operator == Operator.NOT_EQUAL) {
            return false;
        }
        int strict = operator == Operator.LESS || operator == Operator.GREATER ? 1 : 0;
        if (operator != Operator.GREATER && operator != Operator.AT_LEAST) {
            constrain(right.member, left.member, right.most - left.least - strict);
        }
        if (operator != Operator.LESS && operator != Operator.AT_MOST) {
            constrain(left.member, right.member, left.most - right.least - strict);
        }
        return left.least == left.most && right.least == right.most;
    }

    /** The single relationships of a rising path. Those of variable length are searched in order of time by themselves. */
    private void readRising(Call call) {
        long span = call.operands().size() == 1 ? NONE : PathConditions.span(call, context);
        for (QueryGraph.NamedPath path : pattern.paths()) {
            List<String> contacts =
                    path.variable().equals(Trees.variable(call.operands().get(0)))
                            ? path.elements().stream().filter(this::isContact).toList()
                            : List.of();
            for (int i = 1; i < contacts.size(); i++) {
                constrain(contacts.get(i), contacts.get(i - 1), -1);
                constrain(contacts.get(0), contacts.get(i), span);
            }
        }
    }

    private void constrain(String from, String to, long atMost) {
        Stream.of(from, to).filter(each -> !members.contains(each)).toList().forEach(members::add);
        found.add(new long[] {members.indexOf(from), members.indexOf(to), Math.min(NONE, atMost)});
    }

    private @Nullable Shifted shifted(Expression side) {
        if (side instanceof Name name) {
            boolean isTime = name.path().size() == 2
                    && name.path().get(1).equals("time")
                    && !context.statistics().hasEdgeProperty("time");
            return isTime && isContact(name.path().get(0))
                    ? new Shifted(name.path().get(0), 0, 0)
                    : null;
        }
        Object value = constant(side, context);
        if (context.scale().isCalendar() && value instanceof ZonedDateTime time) {
            return Math.abs(time.getYear()) > 1_000_000 ? null : offset("", Duration.between(Instant.EPOCH, time), 0);
        } else if (!context.scale().isCalendar() && value instanceof Long time) {
            return Math.abs((double) time) < TimeScale.MAX_TIME ? new Shifted("", time, time) : null;
        } else if (side instanceof Operation sum
                && (sum.operator() == Operator.ADD || sum.operator() == Operator.SUBTRACT)
                && sum.operands().get(0) instanceof Name) {
            Shifted base = shifted(sum.operands().get(0));
            Shifted by = base == null
                    ? null
                    : length(base.member, constant(sum.operands().get(1), context));
            return by == null || sum.operator() == Operator.ADD ? by : new Shifted(by.member, -by.most, -by.least);
        }
        return null;
    }

    /** A month has 28 to 31 days, and a local day may be longer or shorter than 24 hours. */
    private @Nullable Shifted length(String member, @Nullable Object value) {
        if (!context.scale().isCalendar()) {
            return value instanceof Long count && Math.abs((double) count) < TimeScale.MAX_TIME
                    ? new Shifted(member, count, count)
                    : null;
        }
        if (!(value instanceof CalendarDuration duration)
                || duration.date().toTotalMonths() > 1_000_000
                || duration.date().toTotalMonths() < -1_000_000
                || duration.time().abs().toDays() > 1_000_000_000) {
            return null;
        }
        long months = duration.date().toTotalMonths();
        boolean exact = duration.date().isZero()
                || (months == 0 && context.zone().getRules().isFixedOffset());
        return offset(
                member,
                duration.withoutMonths().plusDays(30 * months),
                exact ? 0 : Duration.ofDays(2 * Math.abs(months) + 1).toMillis() + MAX_CLOCK_CHANGE);
    }

    private static Shifted offset(String member, Duration length, long doubt) {
        long margin = doubt + (length.toNanosPart() % 1_000_000 == 0 ? 0 : 1);
        return new Shifted(member, length.toMillis() - margin, length.toMillis() + margin);
    }

    private boolean isContact(String variable) {
        return pattern.given().contains(variable)
                ? context.isRelationship(variable)
                : pattern.edges().stream()
                        .anyMatch(edge -> edge.isSingle() && edge.variable().equals(variable));
    }

    /** Stays within the range of limits. A sum below it is as impossible as the least of that range. */
    private static long sum(long one, long other) {
        return one > 0 && other > NONE - one ? NONE : one < 0 && other < -NONE - one ? -NONE : one + other;
    }
}
