package dev.varve.cli;

import dev.varve.formats.write.JsonCell;
import dev.varve.state.query.Direction;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The queries that follow edges. */
final class TraversalQueries {
    private static final String EDGES = String.join(",", ExportCommand.EDGE_COLUMNS);

    private TraversalQueries() {}

    static void register(Console console, Map<String, QueryCommand> kinds) {
        kinds.put("neighbors", new Neighbors(console));
        kinds.put("egonet", new Egonet(console));
        kinds.put("subgraph", new Subgraph(console));
        kinds.put("cross-edges", new CrossEdges(console));
        kinds.put("path", new Shortest(console));
        kinds.put("distance", new Distance(console));
        kinds.put("reachable", new Reachable(console));
    }

    /** A vertex and how far to go from it. */
    private static final class Around {
        @Option(names = "--vertex", required = true, paramLabel = "V", description = "The vertex in the middle.")
        String id;

        @Option(names = "--hops", paramLabel = "K", description = "By default 1.")
        private int hops = 1;

        int hops() {
            return QueryCommand.atLeast(0, "--hops", hops);
        }
    }

    /** The two ends of a path. */
    private static final class Ends {
        @Option(names = "--source", required = true, paramLabel = "V", description = "Where paths start.")
        String source;

        @Option(names = "--target", required = true, paramLabel = "V", description = "Where they end.")
        String target;

        @Option(
                names = "--max-hops",
                paramLabel = "K",
                description = "Ignore longer paths. By default none is too long.")
        private int mostHops = Integer.MAX_VALUE;

        int mostHops() {
            return QueryCommand.atLeast(0, "--max-hops", mostHops);
        }
    }

    @Command(
            description = "The vertices within so many hops of one.",
            footer = "  varve query neighbors --graph g --vertex alice --hops 2 --direction both --every 1mo")
    private static final class Neighbors extends QueryCommand {
        @Mixin
        private Around around;

        @Option(names = "--direction", paramLabel = "WAY", description = "out (the default), in or both.")
        private Direction direction = Direction.OUT;

        @Mixin
        private WhenOptions when;

        Neighbors(Console console) {
            super(console, "as_of,vertex,hops");
        }

        @Override
        void answer(Context context) {
            context.queries()
                    .neighbors(
                            around.id,
                            around.hops(),
                            direction,
                            when.of(context.graph()),
                            found -> context.rows().write(context.time(found.time()), found.id(), (long) found.hops()));
        }
    }

    @Command(
            description = "All edges among a vertex and those within so many hops either way.",
            footer = "  varve query egonet --graph g --vertex alice --at 2024-03-01")
    private static final class Egonet extends QueryCommand {
        @Mixin
        private Around around;

        @Mixin
        private WhenOptions when;

        Egonet(Console console) {
            super(console, EDGES);
        }

        @Override
        void answer(Context context) {
            context.queries().egonet(around.id, around.hops(), when.of(context.graph()), context.edgeRows());
        }
    }

    @Command(
            description = "All edges among some vertices.",
            footer = "  varve query subgraph --graph g --vertex alice --vertex bob --vertex chen")
    private static final class Subgraph extends QueryCommand {
        @Option(names = "--vertex", required = true, paramLabel = "V", description = "Repeatable.")
        private List<String> ids;

        @Mixin
        private WhenOptions when;

        Subgraph(Console console) {
            super(console, EDGES);
        }

        @Override
        void answer(Context context) {
            context.queries().subgraph(ids, when.of(context.graph()), context.edgeRows());
        }
    }

    @Command(
            description = "The edges between two sets of vertices, in both directions.",
            footer = "  varve query cross-edges --graph g --left alice --left amir --right bruno")
    private static final class CrossEdges extends QueryCommand {
        @Option(names = "--left", required = true, paramLabel = "V", description = "Repeatable.")
        private List<String> left;

        @Option(names = "--right", required = true, paramLabel = "V", description = "Repeatable.")
        private List<String> right;

        @Mixin
        private WhenOptions when;

        CrossEdges(Console console) {
            super(console, EDGES);
        }

        @Override
        void answer(Context context) {
            context.queries().crossEdges(left, right, when.of(context.graph()), context.edgeRows());
        }
    }

    @Command(
            description = "A path with the fewest hops, in each snapshot that has one.",
            footer = "  varve query path --graph g --source alice --target bruno --every 1mo")
    private static final class Shortest extends QueryCommand {
        @Mixin
        private Ends ends;

        @Mixin
        private WhenOptions when;

        Shortest(Console console) {
            super(console, "as_of,hops,path");
        }

        @Override
        void answer(Context context) {
            context.queries()
                    .path(
                            ends.source,
                            ends.target,
                            ends.mostHops(),
                            when.of(context.graph()),
                            route -> context.rows()
                                    .write(
                                            context.time(route.time()),
                                            (long) route.hops(),
                                            JsonCell.of(route.vertices())));
        }
    }

    /** A query about paths at every time of a range. */
    private abstract static class OverTime extends QueryCommand {
        @Mixin
        Ends ends;

        @Mixin
        WhenOptions when;

        OverTime(Console console, String columns) {
            super(console, columns);
        }
    }

    @Command(
            description = "The exact times at which the hops from one vertex to another changed.",
            footer = "  varve query distance --graph g --source alice --target bruno")
    private static final class Distance extends OverTime {
        Distance(Console console) {
            super(console, "as_of,hops");
        }

        @Override
        void answer(Context context) {
            context.queries()
                    .distance(
                            ends.source,
                            ends.target,
                            ends.mostHops(),
                            when.chosen().span(context.graph()),
                            when.chosen().window(context.graph()))
                    .forEach(change -> context.rows()
                            .write(
                                    context.time(change.time()),
                                    change.hops().isPresent()
                                            ? Long.valueOf(change.hops().getAsInt())
                                            : null));
        }
    }

    @Command(
            description = "The intervals in which one vertex has a path to another.",
            footer = "  varve query reachable --graph g --source alice --target bruno --window 30d")
    private static final class Reachable extends OverTime {
        Reachable(Console console) {
            super(console, "from,until");
        }

        @Override
        void answer(Context context) {
            context.queries()
                    .reachable(
                            ends.source,
                            ends.target,
                            ends.mostHops(),
                            when.chosen().span(context.graph()),
                            when.chosen().window(context.graph()))
                    .forEach(interval -> context.rows()
                            .write(
                                    context.time(interval.from()),
                                    interval.until().isPresent()
                                            ? context.time(interval.until().getAsLong())
                                            : null));
        }
    }
}
