package dev.varve.state.internal.view;

import dev.varve.schemas.View;
import dev.varve.schemas.expression.Condition;
import dev.varve.schemas.expression.Scope;
import dev.varve.state.internal.names.UnionDictionary;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A view's filter on vertices, compiled for one commit. Thread-safe.
 *
 * @param columns the properties that it names
 * @param canFail see {@link EdgeRules#canFail}
 */
public record VertexRule(List<String> columns, Predicate<VertexRule.State> test, boolean canFail) {
    /** A vertex with its labels, and at least those of its properties that the rule names. */
    public record State(int vertex, List<String> labels, Map<String, Object> properties) {}

    /**
     * Returns null if the view keeps all vertices.
     *
     * @throws BadInputException if the expression has a mistake
     */
    public static @Nullable VertexRule compile(View view, UnionDictionary ids) {
        Condition condition = Subject.VERTEX.parse(view.whereVertex());
        if (condition == null) {
            return null;
        }
        Scope<State> scope = Subject.VERTEX.scope(
                view.zone(),
                path -> path.get(0).equals("id") ? state -> ids.name(state.vertex()) : State::labels,
                property -> state -> state.properties().get(property));
        return new VertexRule(Subject.VERTEX.properties(condition), condition.compile(scope), condition.canFail());
    }
}
