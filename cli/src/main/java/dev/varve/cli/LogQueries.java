package dev.varve.cli;

import dev.varve.formats.write.JsonCell;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.state.query.TimeRange;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The queries about the activities in a range of time. */
final class LogQueries {
    private static final String ACTIVITY = "time,op,src,dst,label,weight,properties,seq";

    private LogQueries() {}

    static void register(Console console, Map<String, QueryCommand> kinds) {
        kinds.put("history", new OfOne(console));
        kinds.put("changes", new Changes(console));
        kinds.put("churn", new Churn(console));
        kinds.put("interactions", new Interactions(console));
    }

    private static Consumer<Activity> rows(QueryCommand.Context context) {
        return a -> context.rows()
                .write(
                        context.time(a.time()),
                        a.op().toString(),
                        a.src(),
                        a.op().isEdge() ? a.dst() : null,
                        a.label(),
                        a.weight(),
                        JsonCell.of(a.properties()),
                        a.seq());
    }

    @Command(
            description = "The activities of a vertex and its edges, or of one edge.",
            footer = {
                "  varve query history --graph g --vertex alice --from 2024-03-01",
                "  varve query history --graph g --src alice --dst bob"
            })
    private static final class OfOne extends QueryCommand {
        @Option(names = "--vertex", paramLabel = "V", description = "The vertex.")
        private @Nullable String id;

        @Option(
                names = {"--src", "--source"},
                paramLabel = "V",
                description = "The edge's source.")
        private @Nullable String src;

        @Option(
                names = {"--dst", "--target"},
                paramLabel = "V",
                description = "The edge's target.")
        private @Nullable String dst;

        @Mixin
        private WhenOptions when;

        OfOne(Console console) {
            super(console, ACTIVITY);
        }

        @Override
        void answer(Context context) {
            if (id != null && src == null && dst == null) {
                for (TimeRange range : when.chosen().joinedRanges(context.graph())) {
                    context.queries().history(id, range, rows(context));
                }
            } else if (id == null && src != null && dst != null) {
                for (TimeRange range : when.chosen().joinedRanges(context.graph())) {
                    context.queries().history(src, dst, range, rows(context));
                }
            } else {
                throw new BadInputException("history needs either --vertex, or --src and --dst.");
            }
        }
    }

    @Command(
            description = "All activities in a range, in the order in which they apply.",
            footer = "  varve query changes --graph g --from 2024-03-01 --to 2024-03-02")
    private static final class Changes extends QueryCommand {
        @Mixin
        private WhenOptions when;

        Changes(Console console) {
            super(console, ACTIVITY);
        }

        @Override
        void answer(Context context) {
            when.chosen()
                    .joinedRanges(context.graph())
                    .forEach(range -> context.queries().changes(range, rows(context)));
        }
    }

    @Command(
            description = "The vertices and the edges with the most activities in a range.",
            footer = "  varve query churn --graph g --every 1mo --window 1mo --top 5")
    private static final class Churn extends QueryCommand {
        @Option(names = "--top", paramLabel = "K", description = "How many of each. By default 10.")
        private int top = 10;

        @Mixin
        private WhenOptions when;

        Churn(Console console) {
            super(console, "as_of,kind,src,dst,label,activities");
        }

        @Override
        void answer(Context context) {
            for (TimeRange range : when.chosen().ranges(context.graph())) {
                context.queries().churn(range, atLeast(1, "--top", top), tally -> {
                    boolean edge = !tally.dst().isEmpty();
                    context.rows()
                            .write(
                                    context.time(range.to()),
                                    edge ? "edge" : "vertex",
                                    tally.src(),
                                    edge ? tally.dst() : null,
                                    edge ? tally.label() : null,
                                    tally.count());
                });
            }
        }
    }

    @Command(
            description = "The pairs with at least so many additions of an edge in a range.",
            footer = "  varve query interactions --graph g --min 10 --from 2024-03-01")
    private static final class Interactions extends QueryCommand {
        @Option(names = "--min", paramLabel = "N", description = "By default 1.")
        private int least = 1;

        @Mixin
        private WhenOptions when;

        Interactions(Console console) {
            super(console, "as_of,src,dst,additions");
        }

        @Override
        void answer(Context context) {
            for (TimeRange range : when.chosen().ranges(context.graph())) {
                context.queries()
                        .interactions(
                                range,
                                atLeast(1, "--min", least),
                                tally -> context.rows()
                                        .write(context.time(range.to()), tally.src(), tally.dst(), tally.count()));
            }
        }
    }
}
