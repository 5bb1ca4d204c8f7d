package dev.varve.queryjob.question;

import dev.varve.formats.write.TimeCell;
import dev.varve.queryjob.Registry;
import dev.varve.state.GraphView;
import dev.varve.state.codec.FramedFile;
import java.util.List;
import java.util.stream.Stream;

/** The questions that are not algorithms. */
public final class Questions {
    static final String EDGE_COLUMNS = "as_of,src,dst,label,weight";

    public static final Question INFO = Question.of(
            "info",
            "Describe a graph in one row.",
            Question.Scope.GRAPH,
            "format_version,commit,directed,activities,first,last,bytes",
            "\n--commit 1 --format jsonl",
            Questions::describe);

    public static final Question STATS = Question.of(
            "stats",
            "Count the vertices and edges of each snapshot.",
            Question.Scope.SNAPSHOT,
            "as_of,vertices,edges",
            "--every 1mo\n--snapshots 20 --window 7d",
            asked -> asked.graph()
                    .sizes(
                            asked.snapshots(),
                            size -> asked.rows().write(asked.time(size.time()), size.vertices(), size.edges())));

    public static final Question EXPORT = Question.of(
            "export",
            "List the edges of each snapshot.",
            Question.Scope.SNAPSHOT,
            EDGE_COLUMNS,
            "--at 2004-06-01",
            asked -> asked.graph().edges(asked.snapshots(), asked.edgeRows()));

    public static final Question SNAPSHOTS = Question.of(
            "snapshots",
            "List the snapshots that ingestion has sealed.",
            Question.Scope.GRAPH,
            "as_of,topic,commit,activities,changed_vertices",
            "\n",
            asked -> asked.graph()
                    .sealed()
                    .forEach(each -> asked.rows()
                            .write(
                                    asked.time(each.time()),
                                    each.topic(),
                                    each.commit(),
                                    each.activities(),
                                    each.changedVertices())));

    private Questions() {}

    /** The kinds of {@code query}. */
    public static List<Question> queries() {
        return Stream.of(StateQueries.ALL, LogQueries.ALL, TraversalQueries.ALL)
                .flatMap(List::stream)
                .toList();
    }

    public static List<Question> algorithms(Registry registry) {
        return registry.all().stream().map(AlgorithmQuestion::of).toList();
    }

    /** All that answer for each snapshot on its own, algorithms first. */
    public static List<Question> aboutSnapshots(Registry registry) {
        return Stream.of(algorithms(registry), List.of(STATS), queries())
                .flatMap(List::stream)
                .filter(question -> question.scope() == Question.Scope.SNAPSHOT)
                .toList();
    }

    private static void describe(Asking asked) {
        GraphView graph = asked.graph();
        asked.rows()
                .write(
                        (long) FramedFile.FORMAT_VERSION,
                        graph.commit(),
                        graph.directed(),
                        graph.activities(),
                        TimeCell.of(graph.timeScale(), graph.firstTime()),
                        TimeCell.of(graph.timeScale(), graph.lastTime()),
                        graph.bytes());
    }
}
