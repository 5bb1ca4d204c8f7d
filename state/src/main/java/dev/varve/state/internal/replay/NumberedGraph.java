package dev.varve.state.internal.replay;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.Segments;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The history at one commit, with vertices and labels as dense numbers. A smaller number is a smaller id. */
public final class NumberedGraph {
    /** A region smaller than this is not worth a thread. */
    private static final long MIN_ACTIVITIES_PER_PIECE = 1 << 18;

    private final OpenCommit commit;
    private final Segments segments;
    private final Map<Integer, History> histories = new ConcurrentHashMap<>();
    private final Map<List<Long>, AdjacencyCache> adjacencies = new ConcurrentHashMap<>();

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

    /** The shortest history that covers these snapshots. It starts at the last base before them. */
    public History history(Snapshots snapshots) {
        return historyFrom(firstGroup(snapshots));
    }

    /** The history from the first activity on. */
    public History wholeHistory() {
        return historyFrom(0);
    }

    private History historyFrom(int firstGroup) {
        return histories.computeIfAbsent(firstGroup, group -> new History(commit.from(group)));
    }

    /** The adjacency cache that is valid for these snapshots and all times between them. */
    public AdjacencyCache adjacency(Snapshots snapshots) {
        long until = commit.endOfGroup(snapshots.last());
        return adjacencies.computeIfAbsent(
                List.of((long) firstGroup(snapshots), until), key -> new AdjacencyCache(history(snapshots), until));
    }

    /** A base does not record which labels' edges made a vertex exist, so a query by label starts from group 0. */
    private int firstGroup(Snapshots snapshots) {
        return snapshots.labels().isEmpty() ? commit.groupToStartFrom(snapshots.time(0)) : 0;
    }

    /** How many vertices any activity has named. */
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

    public String label(int label) {
        return segments.labels().name(label);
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
        if (vertex < 0) {
            throw unknown("a vertex " + quote(id) + "; check the spelling (ids are text, so 007 is not 7).");
        }
        return vertex;
    }

    /** @throws BadInputException if no activity has named one of the labels */
    public IntPredicate labelsOf(Snapshots snapshots) {
        BitSet wanted = new BitSet();
        for (String name : snapshots.labels()) {
            int label = segments.labels().find(name);
            if (label < 0) {
                throw unknown("an edge labelled " + quote(name) + "; check the spelling.");
            }
            wanted.set(label);
        }
        boolean all = wanted.isEmpty();
        return label -> all || wanted.get(label);
    }

    private static BadInputException unknown(String what) {
        return new BadInputException("the graph has never had " + what, new UnknownNameException());
    }

    /** Starts to read at most {@link Lanes#MAX_LANES} snapshots. */
    public BatchScan scan(Snapshots batch) {
        return new BatchScan(history(batch), batch, labelsOf(batch));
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
