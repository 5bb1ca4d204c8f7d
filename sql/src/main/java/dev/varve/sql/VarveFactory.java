package dev.varve.sql;

import dev.varve.cluster.JobException;
import dev.varve.queries.catalog.Column;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.VarveException;
import dev.varve.state.internal.store.StoreView;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.catalog.Catalog;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.CommonCatalogOptions;
import org.apache.flink.table.catalog.GenericInMemoryCatalog;
import org.apache.flink.table.catalog.ObjectPath;
import org.apache.flink.table.catalog.exceptions.DatabaseNotExistException;
import org.apache.flink.table.catalog.exceptions.TableAlreadyExistException;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.CatalogFactory;
import org.apache.flink.table.factories.DynamicTableFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.Factory;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.jspecify.annotations.Nullable;

/** What Flink finds under {@code 'connector' = 'varve'} and, for a catalog, {@code 'type' = 'varve'}. */
public final class VarveFactory implements DynamicTableSourceFactory, CatalogFactory {
    static final String IDENTIFIER = "varve";

    private final @Nullable Map<String, String> allowedAccess;

    public VarveFactory() {
        this(null);
    }

    /** @param allowedAccess the {@link TableOptions#access} that every table must have */
    private VarveFactory(@Nullable Map<String, String> allowedAccess) {
        this.allowedAccess = allowedAccess;
    }

    @Override
    public String factoryIdentifier() {
        return IDENTIFIER;
    }

    @Override
    public Set<ConfigOption<?>> requiredOptions() {
        return Set.of(ConfigOptions.key(TableOptions.PATH).stringType().noDefaultValue());
    }

    /** The optional ones depend on the table, so they are checked during planning. */
    @Override
    public Set<ConfigOption<?>> optionalOptions() {
        return Set.of();
    }

    @Override
    public DynamicTableSource createDynamicTableSource(DynamicTableFactory.Context context) {
        TableOptions options = new TableOptions(context.getCatalogTable().getOptions());
        if (allowedAccess != null && !allowedAccess.equals(options.access())) {
            throw new BadInputException(
                    "a hint here cannot set connector, path, jar, parallelism or heap; leave it out.");
        }
        StoreView graph = options.graph();
        StoreTable table = options.table();
        Map<String, LogicalType> known = new LinkedHashMap<>();
        for (Column field : table.fields()) {
            known.put(field.name(), SqlTypes.of(field, graph.timeScale()).getLogicalType());
        }
        for (RowType.RowField column :
                ((RowType) context.getPhysicalRowDataType().getLogicalType()).getFields()) {
            if (!column.getType().copy(true).equals(known.get(column.getName()))) {
                StringJoiner declared = new StringJoiner(", ");
                known.forEach((name, type) -> declared.add(name + " " + type.asSummaryString()));
                throw new BadInputException(options.required(TableOptions.TABLE) + " has no column " + column.getName()
                        + " " + column.getType() + "; declare any of " + declared + ".");
            }
        }
        try {
            PlanWarnings.add(context.getConfiguration(), options.when(graph).warnings());
        } catch (VarveException e) {
            throw JobException.spelled(e, Spelling.SQL);
        }
        return new VarveSource(
                options.with(TableOptions.COMMIT, graph.commit()), table, context.getPhysicalRowDataType());
    }

    @Override
    public Catalog createCatalog(CatalogFactory.Context context) {
        Map<String, String> options = new HashMap<>(context.getOptions());
        options.remove(CommonCatalogOptions.CATALOG_TYPE.key());
        return catalog(context.getName(), new TableOptions(options).asDefaults());
    }

    /** A catalog in memory, so that users can add views. Each table has the catalog's options. */
    private static Catalog catalog(String name, TableOptions options) {
        TimeScale scale = options.graph().timeScale();
        TableOptions shared = options.with(TableOptions.CONNECTOR, IDENTIFIER);
        GenericInMemoryCatalog catalog = new GenericInMemoryCatalog(name) {
            /** Flink prefers a catalog's own factory to any connector that a hint names. */
            @Override
            public Optional<Factory> getFactory() {
                boolean confined = options.all().containsKey(TableOptions.CONFINED);
                return confined ? Optional.of(new VarveFactory(shared.access())) : Optional.empty();
            }
        };
        for (Map.Entry<String, StoreTable> table : options.tables().entrySet()) {
            Schema.Builder schema = Schema.newBuilder();
            table.getValue().fields().forEach(field -> schema.column(field.name(), SqlTypes.of(field, scale)));
            CatalogTable declared = CatalogTable.newBuilder()
                    .schema(schema.build())
                    .options(shared.with(TableOptions.TABLE, table.getKey()).all())
                    .build();
            try {
                catalog.createTable(new ObjectPath(catalog.getDefaultDatabase(), table.getKey()), declared, false);
            } catch (TableAlreadyExistException | DatabaseNotExistException e) {
                throw new IllegalStateException(e);
            }
        }
        return catalog;
    }
}
