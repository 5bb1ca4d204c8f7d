package dev.varve.cli;

import dev.varve.formats.write.JsonCell;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.query.Difference;
import dev.varve.state.query.EdgeState;
import dev.varve.state.query.VertexState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The queries about what vertices and edges hold. */
final class StateQueries {
    private StateQueries() {}

    static void register(Console console, Map<String, QueryCommand> kinds) {
        kinds.put("vertex", new OfVertex(console));
        kinds.put("edge", new OfEdge(console));
        kinds.put("find", new Find(console));
        kinds.put("diff", new Diff(console));
    }

    @Command(
            description = "Whether a vertex exists in each snapshot, and its properties.",
            footer = "  varve query vertex --graph g --vertex alice --every 1mo")
    private static final class OfVertex extends QueryCommand {
        @Option(names = "--vertex", required = true, paramLabel = "V", description = "The vertex.")
        private String id;

        @Mixin
        private WhenOptions when;

        OfVertex(Console console) {
            super(console, "as_of,vertex,exists,properties");
        }

        @Override
        void answer(Context context) {
            Snapshots snapshots = when.of(context.graph());
            Map<Long, JsonCell> found = new HashMap<>();
            context.queries().vertex(id, snapshots, state -> found.put(state.time(), JsonCell.of(state.properties())));
            IntStream.range(0, snapshots.size())
                    .mapToLong(snapshots::time)
                    .forEach(time ->
                            context.rows().write(context.time(time), id, found.containsKey(time), found.get(time)));
        }
    }

    @Command(
            description = "Whether an edge exists in each snapshot, and its weight and properties.",
            footer = "  varve query edge --graph g --src alice --dst bob --every 7d")
    private static final class OfEdge extends QueryCommand {
        @Option(
                names = {"--src", "--source"},
                required = true,
                paramLabel = "V",
                description = "The edge's source.")
        private String src;

        @Option(
                names = {"--dst", "--target"},
                required = true,
                paramLabel = "V",
                description = "The edge's target.")
        private String dst;

        @Mixin
        private WhenOptions when;

        OfEdge(Console console) {
            super(console, "as_of,src,dst,label,exists,weight,properties");
        }

        @Override
        void answer(Context context) {
            Snapshots snapshots = when.of(context.graph());
            Map<Long, List<EdgeState>> found = new HashMap<>();
            context.queries()
                    .edge(
                            src,
                            dst,
                            snapshots,
                            edge -> found.computeIfAbsent(edge.time(), same -> new ArrayList<>())
                                    .add(edge));
            IntStream.range(0, snapshots.size()).mapToLong(snapshots::time).forEach(time -> {
                found.getOrDefault(time, List.of())
                        .forEach(edge -> context.rows()
                                .write(
                                        context.time(time),
                                        src,
                                        dst,
                                        edge.label(),
                                        true,
                                        edge.weight(),
                                        JsonCell.of(edge.properties())));
                if (!found.containsKey(time)) {
                    context.rows().write(context.time(time), src, dst, null, false, null, null);
                }
            });
        }
    }

    @Command(
            description = "The vertices, or edges, that have a property of some value.",
            footer = {
                "  varve query find --graph g --property city=Paris",
                "  varve query find --graph g --edges --property via=card --every 1mo"
            })
    private static final class Find extends QueryCommand {
        @Option(names = "--property", required = true, paramLabel = "KEY=VALUE", description = "What to look for.")
        private String property;

        @Option(names = "--edges", description = "Find edges and not vertices.")
        private boolean edges;

        @Mixin
        private WhenOptions when;

        Find(Console console) {
            super(console, "as_of,vertex,properties");
        }

        @Override
        List<String> columns() {
            return edges ? List.of("as_of", "src", "dst", "label", "weight", "properties") : super.columns();
        }

        @Override
        void answer(Context context) {
            String[] parts = property.split("=", 2);
            if (parts.length < 2) {
                throw new BadInputException(
                        "--property is " + BadInputException.quote(property) + "; write KEY=VALUE.");
            } else if (edges) {
                context.queries()
                        .findEdges(
                                parts[0],
                                parts[1],
                                when.of(context.graph()),
                                edge -> context.rows()
                                        .write(
                                                context.time(edge.time()),
                                                edge.src(),
                                                edge.dst(),
                                                edge.label(),
                                                edge.weight(),
                                                JsonCell.of(edge.properties())));
            } else {
                context.queries()
                        .findVertices(
                                parts[0],
                                parts[1],
                                when.of(context.graph()),
                                vertex -> context.rows()
                                        .write(
                                                context.time(vertex.time()),
                                                vertex.id(),
                                                JsonCell.of(vertex.properties())));
            }
        }
    }

    @Command(
            description = "What was added, removed or changed from one time to another, which may be earlier.",
            footer = "  varve query diff --graph g --from 2024-03-01 --to 2024-04-01")
    private static final class Diff extends QueryCommand {
        @Mixin
        private WhenOptions when;

        Diff(Console console) {
            super(
                    console,
                    "as_of,change,kind,src,dst,label,weight_before,weight_after,properties_before,properties_after");
        }

        @Override
        void answer(Context context) {
            long[] times = when.chosen().sequence(context.graph());
            if (times.length < 2) {
                throw new BadInputException("diff needs two times; give --from and --to, or several snapshots.");
            }
            for (int i = 1; i < times.length; i++) {
                compare(context, times[i - 1], times[i]);
            }
        }

        private void compare(Context context, long before, long after) {
            Object asOf = context.time(after);
            context.queries()
                    .diff(before, after, when.chosen().narrowed(Snapshots.at(after), context.graph()), difference -> {
                        if (difference instanceof Difference.OfEdge edge) {
                            EdgeState either = edge.before().or(edge::after).orElseThrow();
                            context.rows()
                                    .write(
                                            asOf,
                                            change(edge.before(), edge.after()),
                                            "edge",
                                            either.src(),
                                            either.dst(),
                                            either.label(),
                                            edge.before().map(EdgeState::weight).orElse(null),
                                            edge.after().map(EdgeState::weight).orElse(null),
                                            cell(edge.before().map(EdgeState::properties)),
                                            cell(edge.after().map(EdgeState::properties)));
                        } else if (difference instanceof Difference.OfVertex vertex) {
                            context.rows()
                                    .write(
                                            asOf,
                                            change(vertex.before(), vertex.after()),
                                            "vertex",
                                            vertex.before()
                                                    .or(vertex::after)
                                                    .orElseThrow()
                                                    .id(),
                                            null,
                                            null,
                                            null,
                                            null,
                                            cell(vertex.before().map(VertexState::properties)),
                                            cell(vertex.after().map(VertexState::properties)));
                        }
                    });
        }

        private static String change(Optional<?> before, Optional<?> after) {
            return before.isEmpty() ? "added" : after.isEmpty() ? "removed" : "changed";
        }

        private static @Nullable JsonCell cell(Optional<Map<String, Object>> properties) {
            return properties.map(JsonCell::of).orElse(null);
        }
    }
}
