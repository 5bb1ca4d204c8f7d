package dev.varve.queries.catalog;

import dev.varve.queries.catalog.QueryDefinition.Scope;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.store.StoreView;

/** The queries that are top-level commands, such as {@code varve info}. */
public final class SummaryQueries {
    public static final String EDGE_COLUMNS = "as_of:time,src,dst,label,weight:number";

    public static final QueryDefinition INFO = Scope.GRAPH.define(
            "info",
            "Describe a graph in one row.",
            "format_version:integer,commit:integer,directed:boolean,activities:integer,first:time,last:time,bytes:integer",
            "\ncommit=1 format=jsonl",
            SummaryQueries::describe);
    public static final QueryDefinition STATS = Scope.SNAPSHOT.define(
            "stats",
            "Count the vertices and edges of each snapshot.",
            "as_of:time,vertices:integer,edges:integer",
            "every=1mo\nsnapshots=20 window=7d",
            query -> query.graph()
                    .sizes(query.snapshots(), size -> query.row(size.time(), size.vertices(), size.edges())));
    public static final QueryDefinition EXPORT = Scope.SNAPSHOT.define(
            "export",
            "List the edges of each snapshot.",
            EDGE_COLUMNS,
            "at=2004-06-01",
            query -> query.graph().edges(query.snapshots(), query::edgeRow));
    public static final QueryDefinition SNAPSHOTS = Scope.GRAPH.define(
            "snapshots",
            "List the snapshots that ingestion has sealed.",
            "as_of:time,topic,commit:integer,activities:integer,changed_vertices:integer",
            "\n",
            SummaryQueries::seals);

    private SummaryQueries() {}

    private static void describe(QueryContext query) {
        StoreView graph = query.graph();
        long version = FramedFile.FORMAT_VERSION;
        Long first = QueryContext.cell(graph.firstTime());
        Long last = QueryContext.cell(graph.lastTime());
        query.row(version, graph.commit(), graph.directed(), graph.activities(), first, last, graph.bytes());
    }

    private static void seals(QueryContext query) {
        for (SealedSnapshot seal : query.graph().sealed()) {
            query.row(seal.time(), seal.topic(), seal.commit(), seal.activities(), seal.changedVertices());
        }
    }
}
