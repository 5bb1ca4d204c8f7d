package dev.varve.sql;

import dev.varve.algorithms.InsufficientMemoryException;
import dev.varve.cluster.JobException;
import dev.varve.queries.catalog.Column;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.VarveException;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.source.DataStreamScanProvider;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsFilterPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsProjectionPushDown;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.expressions.ResolvedExpression;
import org.apache.flink.table.types.DataType;
import org.apache.flink.util.Collector;

/** A {@link StoreTable} for Flink's planner, with its columns and conditions pushed down. */
final class VarveSource implements ScanTableSource, SupportsProjectionPushDown, SupportsFilterPushDown {
    private final TableOptions options;
    private final StoreTable table;
    private DataType row;
    private Filters filters = Filters.NONE;

    /** @param options must name a commit, so that all tasks read the same one */
    VarveSource(TableOptions options, StoreTable table, DataType row) {
        this.options = options;
        this.table = table;
        this.row = row;
    }

    @Override
    public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
        List<String> columns = List.copyOf(DataType.getFieldNames(row));
        TypeInformation<RowData> type = context.createTypeInformation(row);
        Filters pushed = filters;
        return new DataStreamScanProvider() {
            @Override
            public DataStream<RowData> produceDataStream(ProviderContext names, StreamExecutionEnvironment flink) {
                long asked = options.number(TableOptions.PARALLELISM).orElse(Math.max(1L, flink.getParallelism()));
                int tasks = (int) Math.min(Short.MAX_VALUE, asked);
                StoreTable.Scan scan = new StoreTable.Scan(options, pushed, Set.copyOf(columns), tasks);
                int splits;
                try {
                    splits = table.splits(options.graph(), scan);
                } catch (VarveException e) {
                    throw forSql(e);
                }
                return flink.fromSequence(0, splits - 1L)
                        .setParallelism(splits)
                        .name("Splits")
                        .flatMap(new ReadSplit(scan, splits, columns), type)
                        .setParallelism(splits)
                        .name("Read " + options.required(TableOptions.TABLE));
            }

            @Override
            public boolean isBounded() {
                return true;
            }
        };
    }

    @Override
    public Result applyFilters(List<ResolvedExpression> conditions) {
        List<ResolvedExpression> useful = conditions.stream()
                .filter(each -> !Filters.of(each, table).equals(Filters.NONE))
                .toList();
        filters = useful.stream().map(each -> Filters.of(each, table)).reduce(filters, Filters::and);
        return Result.of(useful, conditions);
    }

    @Override
    public boolean supportsNestedProjection() {
        return false;
    }

    @Override
    public void applyProjection(int[][] projected, DataType produced) {
        row = produced;
    }

    @Override
    public ChangelogMode getChangelogMode() {
        return ChangelogMode.insertOnly();
    }

    @Override
    public DynamicTableSource copy() {
        VarveSource copy = new VarveSource(options, table, row);
        copy.filters = filters;
        return copy;
    }

    @Override
    public String asSummaryString() {
        return "Varve";
    }

    /** A lack of memory keeps its class, by which the server and the command give their own advice. */
    private static VarveException forSql(VarveException failure) {
        return failure instanceof InsufficientMemoryException ? failure : JobException.spelled(failure, Spelling.SQL);
    }

    private record ReadSplit(StoreTable.Scan scan, int splits, List<String> columns)
            implements FlatMapFunction<Long, RowData> {

        @Override
        public void flatMap(Long split, Collector<RowData> out) {
            try {
                read(split.intValue(), out);
            } catch (VarveException e) {
                throw forSql(e);
            }
        }

        private void read(int split, Collector<RowData> out) {
            StoreView graph = scan.options().graph();
            TimeScale scale = graph.timeScale();
            StoreTable table = scan.options().table();
            List<Column> fields = table.fields();
            int[] places =
                    columns.stream().mapToInt(Column.names(fields)::indexOf).toArray();
            table.read(graph, scan, split, splits, cells -> {
                GenericRowData row = new GenericRowData(places.length);
                for (int i = 0; i < places.length; i++) {
                    row.setField(i, SqlTypes.internal(cells[places[i]], fields.get(places[i]), scale));
                }
                out.collect(row);
            });
        }
    }
}
