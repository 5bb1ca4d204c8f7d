package dev.varve.state.internal.replay;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.View;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.view.EdgeRules;
import dev.varve.state.internal.view.VertexRule;
import dev.varve.state.internal.view.WeightRule;
import dev.varve.state.internal.view.Windows;
import java.lang.ref.SoftReference;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The history at one commit, with vertices and labels as dense numbers. A smaller number is a smaller id. */
public final class NumberedGraph {
    /** A region smaller than this is not worth a thread. */
    private static final long MIN_ACTIVITIES_PER_PIECE = 1 << 18;

    /** How many of the latest views stay compiled, with what their queries have decoded. */
    private static final int KEPT_VIEWS = 16;

    private static final int KEPT_DERIVED = 4;

    private final OpenCommit commit;
    private final Segments segments;
    private final Map<Integer, History> histories = new ConcurrentHashMap<>();
    private final Map<Integer, NarrowedHistory> unfiltered = new ConcurrentHashMap<>();

    /** By the view and the first group, in order of use. */
    private final Map<List<Object>, NarrowedHistory> views = new LinkedHashMap<>(KEPT_VIEWS, 1, true);

    /** What other modules have decoded for their latest queries, in order of use. */
    private final Map<Object, SoftReference<Object>> derived = new LinkedHashMap<>(KEPT_DERIVED, 1, true);

    public NumberedGraph(OpenCommit commit) {
        this.commit = commit;
        segments = commit.from(0);
    }

    /** Marks an error as being about an unknown id or label, which a later commit may have. */
    public static final class UnknownNameException extends Exception {}

    public boolean directed() {
        return commit.manifest().directed();
    }

    public List<OpenCommit.OpenFile> files() {
        return commit.files();
    }

    /** The segments that hold every activity exactly once. */
    public Segments segments() {
        return segments;
    }

    /** The activities that are not yet in groups. */
    public Segments ungrouped() {
        return commit.from(Integer.MAX_VALUE);
    }

    /**
     * The shortest history that covers these snapshots, as their view shows it.
     *
     * @throws BadInputException if the view has a mistake, or a label that no edge has had
     */
    public NarrowedHistory history(Snapshots snapshots) {
        return history(snapshots.view(), firstGroup(snapshots));
    }

    /** As {@link #history}, from the first activity on. */
    public NarrowedHistory wholeHistory(View view) {
        return history(view, 0);
    }

    /** Something that later queries with an equal key may share, while memory allows. Making it must be quick. */
    public <T> T derived(Object key, Class<T> type, Supplier<T> maker) {
        synchronized (derived) {
            SoftReference<Object> known = derived.get(key);
            Object found = known == null ? null : known.get();
            if (found == null) {
                found = maker.get();
                derived.put(key, new SoftReference<>(found));
            }
            if (derived.size() > KEPT_DERIVED) {
                derived.remove(derived.keySet().iterator().next());
            }
            return type.cast(found);
        }
    }

    /** The adjacency cache that is valid for some snapshots. Its edges may still have other labels than theirs. */
    public AdjacencyCache adjacency(Windows windows) {
        Snapshots snapshots = windows.snapshots();
        // Views that only choose labels share the cache of all edges.
        View view = snapshots.view().isPlain() ? View.ALL : snapshots.view();
        return history(view, firstGroup(snapshots)).adjacency(windows, commit.endOfGroup(snapshots.last()));
    }

    private NarrowedHistory history(View view, int firstGroup) {
        if (view.isPlain() && view.labels().isEmpty()) {
            return unfiltered.computeIfAbsent(firstGroup, group -> compile(view, group));
        }
        synchronized (views) {
            NarrowedHistory found = views.computeIfAbsent(List.of(view, firstGroup), key -> compile(view, firstGroup));
            if (views.size() > KEPT_VIEWS) {
                views.remove(views.keySet().iterator().next());
            }
            return found;
        }
    }

    private NarrowedHistory compile(View view, int firstGroup) {
        EdgeRules rules = EdgeRules.compile(
                view, labelsOf(view), segments, commit.manifest().scale());
        VertexRule vertexRule = VertexRule.compile(view, segments.vertices());
        return new NarrowedHistory(
                histories.computeIfAbsent(firstGroup, group -> new History(commit.from(group))), rules, vertexRule);
    }

    /**
     * A base has each edge's state, but neither its contacts nor which of them made a vertex exist. So it is of no use if
     * labels or contacts are filtered, and it must precede all contacts that are aggregated.
     */
    private int firstGroup(Snapshots snapshots) {
        View view = snapshots.view();
        if (!view.labels().isEmpty() || view.where() != null) {
            return 0;
        }
        return commit.groupToStartFrom(
                WeightRule.of(view).combinesContacts() ? snapshots.earliestWindowStart(0) : snapshots.time(0));
    }

    /** How many vertices have a number: all that any activity has named, and in a packed commit perhaps later ones. */
    public int vertexCount() {
        return segments.vertices().size();
    }

    /** An upper bound on the number of edges in the union of all snapshots. */
    public long edgeBound() {
        return segments.total(SegmentSummary::edges);
    }

    /** The numbers of some ids, each once and in rising order. */
    public int[] vertices(Collection<String> ids) {
        return ids.stream().mapToInt(this::vertex).sorted().distinct().toArray();
    }

    public String id(int vertex) {
        return segments.vertices().name(vertex);
    }

    /** Empty for a negative number. */
    public String label(int label) {
        return label < 0 ? "" : segments.labels().name(label);
    }

    /** The cursor's activity. */
    public Activity activity(ActivityCursor cursor) {
        String src = id(cursor.src());
        String dst = cursor.dst() < 0 ? "" : id(cursor.dst());
        Double weight = Double.isNaN(cursor.weight()) ? null : cursor.weight();
        long seq = cursor.orderKey().seq();
        return new Activity(
                cursor.time(), cursor.op(), src, dst, label(cursor.label()), weight, cursor.properties(), seq);
    }

    /** @throws BadInputException if no activity has named this id */
    public int vertex(String id) {
        int vertex = segments.vertices().find(id);
        if (vertex < 0 || !segments.names(vertex)) {
            throw unknown(Message.of("a vertex %s; check the spelling (ids are text, so 007 is not 7).", quote(id)));
        }
        return vertex;
    }

    /** @throws BadInputException if no edge has had one of the labels */
    public IntPredicate labelsOf(View view) {
        BitSet wanted = new BitSet();
        for (String name : view.labels()) {
            int label = segments.labels().find(name);
            if (!name.isEmpty() && (label < 0 || !segments.isEdgeLabel(label))) {
                String advice = label < 0
                        ? "check the spelling."
                        : "to choose vertices, test their labels with IN in {where-vertex}.";
                throw unknown(Message.of("an edge labelled %s; " + advice, quote(name)));
            } else if (label >= 0) {
                wanted.set(label);
            }
        }
        boolean all = view.labels().isEmpty();
        return label -> all || wanted.get(label);
    }

    /** The error for a name that a later commit may have. */
    public static BadInputException unknown(Message what) {
        return BadInputException.of(new UnknownNameException(), "the graph has never had %s", what);
    }

    /** Starts to read at most {@link Lanes#MAX_LANES} snapshots. */
    public BatchScan scan(Snapshots batch) {
        return new BatchScan(history(batch), batch);
    }

    /** Starts to read at most {@link Spans#MAX_SNAPSHOTS} snapshots. */
    public SpanScan scan(Snapshots snapshots, SpanScan.Arc arc, boolean sortedTargets) {
        return new SpanScan(history(snapshots), snapshots, arc, sortedTargets);
    }

    /** Cuts a region by source into at most {@code maxPieces} pieces of similar size, in order. */
    public List<Region> pieces(Region region, int maxPieces) {
        long worthwhile = segments.total(SegmentSummary::activities) / MIN_ACTIVITIES_PER_PIECE;
        int count = (int) Math.max(1, Math.min(maxPieces, worthwhile));
        int[] bounds = segments.split(region.srcFrom(), Math.min(region.srcTo(), vertexCount()), count, false);
        return IntStream.range(0, count)
                .mapToObj(i -> region.sources(bounds[i], bounds[i + 1]))
                .toList();
    }
}
