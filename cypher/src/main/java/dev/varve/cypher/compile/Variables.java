package dev.varve.cypher.compile;

import static java.util.Objects.requireNonNull;

import dev.varve.cypher.function.Type;
import dev.varve.cypher.syntax.PathPattern;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.expression.Expression;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The variables that an expression can see. Immutable.
 *
 * @param computed by their {@link Trees#shape}, the expressions whose values a projection has already put in a slot
 * @param hidden the names that a projection has just put out of reach, for a better error
 */
record Variables(Map<String, Variable> named, Map<Object, Computed> computed, Set<String> hidden) {
    static final Variables NONE = new Variables(Map.of(), Map.of(), Set.of());

    /** @param neverNull whether a pattern that must match has bound it */
    record Variable(int slot, Type type, boolean neverNull) {}

    /** @param reads the variables that the expression names */
    record Computed(Variable value, Set<String> reads, boolean hasAggregate) {}

    @Nullable
    Variable get(String name) {
        return named.get(name);
    }

    Variable require(String name) {
        return requireNonNull(named.get(name));
    }

    /** With a new variable, which hides any other of its name. */
    Variables with(String name, Variable variable) {
        Map<String, Variable> more = new HashMap<>(named);
        more.put(name, variable);
        Map<Object, Computed> kept = new HashMap<>(computed);
        kept.values().removeIf(each -> each.reads.contains(name));
        return new Variables(more, kept, hidden);
    }

    Variables withAll(Map<String, Variable> others) {
        Map<String, Variable> more = new HashMap<>(named);
        more.putAll(others);
        return new Variables(more, computed, hidden);
    }

    Variables computing(Expression expression, Variable value) {
        Map<Object, Computed> more = new HashMap<>(computed);
        more.put(
                Trees.shape(expression),
                new Computed(
                        value,
                        Trees.variables(expression),
                        !Trees.aggregates(expression).isEmpty()));
        return new Variables(named, more, hidden);
    }

    /** Without the expressions that name a variable which now means something else. An aggregate can only mean the old one. */
    Variables renaming(Set<String> changed) {
        Map<Object, Computed> kept = new HashMap<>(computed);
        kept.values().removeIf(each -> !each.hasAggregate && !Collections.disjoint(each.reads, changed));
        return new Variables(named, kept, hidden);
    }

    Variables hiding(Variables before) {
        return new Variables(named, computed, before.named.keySet());
    }

    /** Those that have a name in the query, in order. */
    List<String> visible() {
        return named.keySet().stream()
                .filter(name -> !PathPattern.isAnonymous(name))
                .sorted()
                .toList();
    }
}
