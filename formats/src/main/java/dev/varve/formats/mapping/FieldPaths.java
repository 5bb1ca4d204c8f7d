package dev.varve.formats.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds values in nested fields by paths such as {@code payer.id}. */
final class FieldPaths {
    /** What a path gives if it leads nowhere. A field may exist and be null. */
    static final Object ABSENT = new Object();

    private FieldPaths() {}

    /**
     * A path through an array gives a list with the value in each element, unless its next step is a position from 0.
     *
     * @param remove whether to take the value out of the tree, together with whatever that leaves empty
     */
    static @Nullable Object find(@Nullable Object tree, String path, boolean remove) {
        if (tree instanceof List<?> elements) {
            return inElements(elements, path, remove);
        } else if (!(tree instanceof Map<?, ?>)) {
            return ABSENT;
        }
        Map<?, ?> fields = (Map<?, ?>) tree;
        if (fields.containsKey(path)) {
            return remove ? fields.remove(path) : fields.get(path);
        }
        for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
            Object inner = fields.get(path.substring(0, dot));
            Object found = find(inner, path.substring(dot + 1), remove);
            if (found != ABSENT) {
                if (remove
                        && inner instanceof List<?> elements
                        && elements.stream().allMatch(Map.of()::equals)) {
                    fields.remove(path.substring(0, dot));
                }
                return found;
            }
        }
        return ABSENT;
    }

    private static @Nullable Object inElements(List<?> elements, String path, boolean remove) {
        String[] steps = path.split("\\.", 2);
        if (steps[0].matches("\\d{1,9}")) {
            int index = Integer.parseInt(steps[0]);
            return index >= elements.size()
                    ? ABSENT
                    : steps.length == 1 ? elements.get(index) : find(elements.get(index), steps[1], remove);
        }
        List<@Nullable Object> found = new ArrayList<>();
        for (Object element : elements) {
            Object value = find(element, path, remove);
            if (value instanceof List<?> several) {
                found.addAll(several);
            } else if (value != ABSENT) {
                found.add(value);
            }
        }
        return found.isEmpty() && !elements.isEmpty() ? ABSENT : found;
    }
}
