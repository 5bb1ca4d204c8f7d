package dev.varve.state.internal.view;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.View;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How an edge's weight is computed.
 *
 * @param property takes the place of the weight, or is null
 */
public record WeightRule(Aggregate aggregate, @Nullable String property) {
    /** The edge's current weight. */
    static final WeightRule DEFAULT = new WeightRule(Aggregate.LAST, null);

    /** All but {@code LAST} combine the edge's contacts. */
    public enum Aggregate {
        COUNT,
        SUM,
        MIN,
        MAX,
        MEAN,
        LAST
    }

    /** @throws BadInputException unless the view's text is like {@code sum} or {@code sum:amount} */
    public static WeightRule of(View view) {
        return view.weightBy() == null ? DEFAULT : parse(view.weightBy());
    }

    private static WeightRule parse(String text) {
        String[] parts = text.split(":", 2);
        Aggregate aggregate = Stream.of(Aggregate.values())
                .filter(each -> each.name().equalsIgnoreCase(parts[0]))
                .findFirst()
                .orElse(null);
        if (aggregate == null || (parts.length == 2 && parts[1].isEmpty())) {
            throw BadInputException.of(
                    "{weight-by} is %s; give count, sum, min, max, mean or last, or one with a property, as in sum:amount.",
                    quote(text));
        } else if (parts.length == 1 || parts[1].equals("weight")) {
            return new WeightRule(aggregate, null);
        } else if (aggregate == Aggregate.COUNT) {
            throw BadInputException.of(
                    "{weight-by=count} takes no property; to count only the contacts that have one, test it with IS NOT NULL in {where}.");
        }
        String name = parts[1].replaceFirst("^properties\\.", "");
        return new WeightRule(
                aggregate,
                name.matches("(?s)`.+`") ? name.substring(1, name.length() - 1).replace("``", "`") : name);
    }

    public boolean combinesContacts() {
        return aggregate != Aggregate.LAST;
    }
}
