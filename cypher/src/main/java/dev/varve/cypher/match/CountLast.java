package dev.varve.cypher.match;

import static java.util.Objects.requireNonNull;

import dev.varve.cypher.graph.Adjacency;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts the ways to bind a pattern's last node without listing them. It first counts as though relationships could repeat and
 * the node could equal any other. Only a few vertices can break those rules, and each of those is then counted exactly.
 */
public final class CountLast implements Step {
    /** A shorter list is counted more quickly than its counts are looked up. */
    private static final int MIN_DEGREE_TO_KEEP = 16;

    private final Search search;
    private final Link[] links;
    private final int target;
    private final int[] differentFrom;
    private final Step listing;
    private final Step subtracting;
    private final Step adding;
    private final @Nullable CommonNeighbors common;
    private final Adjacency list;
    private final IntArrayList corrected = new IntArrayList();
    private @Nullable CountTable degrees;
    private long countedEntries;

    private CountLast(Search search, List<Link> links, int target, int[] differentFrom) {
        this.search = search;
        list = search.newList();
        this.links = links.toArray(Link[]::new);
        this.target = target;
        this.differentFrom = differentFrom;
        Search.Target node = new Search.Target(target, -1);
        Step add = lanes -> search.tally.add(lanes, 1);
        Step checked = add;
        for (int other : differentFrom) {
            checked = Steps.different(target, other).open(search, checked);
        }
        listing = new Expand(search, checked, links, node, Expand.Mode.FREE);
        adding = new Expand(search, add, links, node, Expand.Mode.BOUND);
        subtracting =
                new Expand(search, lanes -> search.tally.add(lanes, -1), links, node, Expand.Mode.BOUND_WITH_REPEATS);
        common = links.size() == 1 ? null : new CommonNeighbors(search, links.get(0), links.get(1));
    }

    /**
     * @param links one or two without limits on time, the earlier bound anchor's first
     * @param differentFrom the nodes that it must not equal
     */
    public static Step.Plan plan(List<Link> links, int target, int[] differentFrom) {
        return (search, none) -> new CountLast(search, links, target, differentFrom);
    }

    @Override
    public void run(long lanes) {
        if (common == null) {
            countDegree(lanes);
        } else if (search.vertex[links[0].anchor()] == search.vertex[links[1].anchor()]) {
            // The two relationships might be the same one.
            listing.run(lanes);
            return;
        } else {
            common.count(lanes);
        }
        corrected.clear();
        for (int other : differentFrom) {
            correct(search.vertex[other], false, lanes);
        }
        for (Link link : links) {
            int anchor = search.vertex[link.anchor()];
            for (int i = 0; i < search.used; i++) {
                if (link.firstSide() == 0 && search.usedSrc[i] == anchor) {
                    correct(search.usedDst[i], true, lanes);
                }
                if (link.lastSide() == 1 && search.usedDst[i] == anchor) {
                    correct(search.usedSrc[i], true, lanes);
                }
            }
        }
    }

    private void correct(int vertex, boolean allowed, long lanes) {
        if ((common != null && !common.isCandidate(vertex)) || corrected.contains(vertex)) {
            return;
        }
        corrected.add(vertex);
        search.vertex[target] = vertex;
        subtracting.run(lanes);
        if (allowed) {
            adding.run(lanes);
        }
    }

    /** Counts are kept only once so much has been counted that lists probably repeat. */
    private void countDegree(long lanes) {
        Link link = links[0];
        int anchor = search.vertex[link.anchor()];
        if (degrees == null && countedEntries > 4L * search.graph.vertexCount()) {
            degrees = new CountTable(search.frame);
        }
        CountTable table = degrees;
        if (table != null && table.has(anchor)) {
            table.addTo(search.tally, anchor, lanes);
            return;
        }
        for (int side = link.firstSide(); side <= link.lastSide(); side++) {
            search.graph.find(anchor, side == 0, list);
            search.frame.tick(1 + list.size());
            countedEntries += list.size();
            boolean keeps = table != null && (list.size() >= MIN_DEGREE_TO_KEEP || link.firstSide() != link.lastSide());
            for (int entry = list.from; entry < list.to; entry++) {
                long held = link.accepts(list, entry) ? list.tile.lanes[entry] : 0;
                if (keeps) {
                    requireNonNull(table).add(anchor, held);
                } else {
                    search.tally.add(lanes & held, 1);
                }
            }
        }
        if (table != null && table.has(anchor)) {
            table.sum(anchor);
            table.addTo(search.tally, anchor, lanes);
        }
    }
}
