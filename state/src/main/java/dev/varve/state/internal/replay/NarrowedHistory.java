package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ReadNeeds;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.EdgeRules;
import dev.varve.state.internal.view.VertexRule;
import dev.varve.state.internal.view.Windows;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A history as a view shows it. It holds the compiled view, and what queries with that view have decoded. Thread-safe. */
public final class NarrowedHistory {
    private final History history;
    private final EdgeRules rules;
    private final @Nullable VertexRule vertexRule;
    private final Map<Long, AdjacencyCache> adjacencies = new ConcurrentHashMap<>();
    private @Nullable VertexFilter vertexFilter;

    /** The times for which the filter was made, which matter if a rule can fail. */
    private @Nullable Windows filteredFor;

    NarrowedHistory(History history, EdgeRules rules, @Nullable VertexRule vertexRule) {
        this.history = history;
        this.rules = rules;
        this.vertexRule = vertexRule;
    }

    public History history() {
        return history;
    }

    public EdgeRules rules() {
        return rules;
    }

    /** Replays a region with all steps of the view but the window, which the sink applies. */
    public void replay(Region region, Windows windows, ReplayListener sink) {
        VertexFilter filter = vertexFilter(windows);
        ReplayListener clipped = filter == null ? sink : filter.clipping(sink);
        history.replay(region, rules, edgeReplay(windows, clipped), clipped);
    }

    /** As {@link #replay}, in chunks. */
    void replayInChunks(Region region, Windows windows, ReadNeeds needs, ChunkListener sink) {
        ChunkReplay chunks = new ChunkReplay(sink);
        if (vertexRule == null && !rules.needsState() && history.removals().isEmpty()) {
            chunks.replayPlain(history, region, rules, needs);
        } else {
            replay(region, windows, chunks);
            chunks.flush();
        }
    }

    /** Whether the view may give an edge another weight than 1. */
    boolean mayHaveWeights() {
        return rules.needsState() || history.segments().mayHaveWeights();
    }

    /** Whether an edge that was added within a window can be replayed from the window's activities alone. */
    boolean windowsSuffice(boolean withWeights) {
        if (rules.filtersEdges()) {
            return false;
        } else if (!withWeights || rules.weight().combinesContacts()) {
            return true;
        }
        return rules.weight().property() == null && !history.segments().mayInheritWeights();
    }

    /** The labels and properties of some vertices, whether or not they pass the view. */
    public VertexReplay vertices(Region region) {
        return VertexReplay.standalone(history, rules, region);
    }

    EdgeReplay edgeReplay(Windows windows, ReplayListener sink) {
        return new EdgeReplay(sink, rules.needsState() ? new EdgeNarrowing(rules, windows) : null);
    }

    /** Null if all vertices pass. */
    synchronized @Nullable VertexFilter vertexFilter(Windows windows) {
        if (vertexRule != null && (vertexFilter == null || (canFail() && !windows.equals(filteredFor)))) {
            Region region =
                    rules.canFail() ? Region.ALL.upTo(windows.snapshots().last()) : Region.ALL;
            vertexFilter = new VertexFilter(
                    vertexRule, vertices(region), history.segments().vertices().size(), windows);
            filteredFor = windows;
        }
        return vertexFilter;
    }

    /** Queries share the intervals, unless their weights depend on the windows, or other times could fail a filter. */
    AdjacencyCache adjacency(Windows windows, long until) {
        return canFail()
                        || (rules.weight().combinesContacts()
                                && windows.snapshots().isWindowed())
                ? new AdjacencyCache(this, windows, windows.snapshots().last())
                : adjacencies.computeIfAbsent(
                        until, same -> new AdjacencyCache(this, Windows.at(Snapshots.at(0)), until));
    }

    private boolean canFail() {
        return rules.canFail() || (vertexRule != null && vertexRule.canFail());
    }
}
