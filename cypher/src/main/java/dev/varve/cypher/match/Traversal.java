package dev.varve.cypher.match;

import dev.varve.cypher.graph.Adjacency;
import dev.varve.cypher.graph.Node;
import dev.varve.cypher.graph.Relationship;
import dev.varve.cypher.runtime.Frame;
import dev.varve.schemas.expression.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * A relationship of variable length, seen from an end that is bound.
 *
 * @param link its slot gets the list of relationships, in the pattern's order
 * @param backwards whether that end is the right one
 * @param single whether the slot gets the only relationship, and not a list
 * @param maxSpan for contacts that must rise in time from left to right, the most that the last may be after the first; else negative
 */
public record Traversal(
        Link link,
        Search.Target target,
        boolean targetBound,
        int min,
        int max,
        boolean backwards,
        boolean single,
        List<Test> tests,
        long maxSpan) {
    /**
     * What every relationship on the way must pass, or every node after the first.
     *
     * @param slot where the test reads it
     */
    public record Test(boolean ofNodes, int slot, Term<Frame> test) {}

    /** The same for other lengths, in any order of time. */
    Traversal withLengths(int least, int most) {
        return new Traversal(link, target, targetBound, least, most, backwards, single, tests, -1);
    }

    /** Those of some lanes in which an entry may be the next step. */
    long passing(Search search, Adjacency list, int entry, long lanes) {
        long passed = lanes & list.tile.lanes[entry];
        if (passed == 0 || !link.accepts(list, entry) || search.isUsed(list, entry)) {
            return 0;
        }
        for (int i = 0; i < tests.size() && passed != 0; i++) {
            Test each = tests.get(i);
            search.frame.slots[each.slot] =
                    each.ofNodes ? new Node(list.tile.neighbor[entry]) : list.relationship(entry);
            passed = search.frame.passing(each.test, passed);
        }
        return passed;
    }

    /** Binds the far end, and the relationships on the stack from an index on. */
    void bind(Search search, int vertex, int firstUsed) {
        search.bind(target, vertex);
        if (link.slot() >= 0) {
            List<Relationship> steps = new ArrayList<>(search.used - firstUsed);
            for (int i = firstUsed; i < search.used; i++) {
                steps.add(search.usedAt(backwards ? search.used - 1 - i + firstUsed : i));
            }
            search.frame.slots[link.slot()] = single ? steps.get(0) : steps;
        }
    }
}
