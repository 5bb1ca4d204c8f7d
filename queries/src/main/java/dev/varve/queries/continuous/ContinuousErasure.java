package dev.varve.queries.continuous;

import dev.varve.queries.catalog.CypherRequest;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.Condition;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.StoreException;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Removes what continuous queries hold of erased activities and vertices. A server may be running them meanwhile. */
public final class ContinuousErasure {
    private final Store store;
    private final ContinuousQueryStore definitions;

    public ContinuousErasure(Store store) {
        this.store = store;
        definitions = new ContinuousQueryStore(store.storage());
    }

    /**
     * Withdraws every result that the erasure or any unchecked commit before it may have changed, and deletes all rows
     * that are no longer current. A server computes the withdrawn results again, as revisions.
     *
     * @throws StoreException after all other queries, if one is damaged
     */
    public void withdrawResults(StoreView erasure) {
        StoreException failure = null;
        for (String name : definitions.names()) {
            try {
                definitions.named(name).ifPresent(definition -> withdrawResults(definition, erasure.commit()));
            } catch (StoreException e) {
                failure = new StoreException(
                        "the continuous query " + name
                                + " may keep erased data, since its files cannot be read; delete it with varve continuous remove "
                                + name + ".",
                        e);
            }
        }
        definitions.removeOrphanResults();
        if (failure != null) {
            throw failure;
        }
    }

    /** The queries that take one of some ids as a vertex, or have it in an expression. */
    public List<String> naming(Collection<String> ids) {
        return matching(ids, true);
    }

    /** The users' programs that have one of some ids as an argument, which may or may not mean the vertex. */
    public List<String> perhapsNaming(Collection<String> ids) {
        return matching(ids, false);
    }

    public void remove(String name) {
        definitions.remove(name);
    }

    private void withdrawResults(ContinuousQuery definition, long commit) {
        ResultLog log = definitions.log(definition);
        do {
            log.catchUp();
        } while (!withdraw(log, commit));
        log.dropReplaced();
        if (!definitions.note(definition, ContinuousQueryStore.Note.ERROR).isEmpty()) {
            definitions.setNote(definition, ContinuousQueryStore.Note.ERROR, "");
        }
    }

    /** The new file also makes a server's work on an earlier commit stale, so it is written even without results. */
    private boolean withdraw(ResultLog log, long commit) {
        RevisionProgress progress = log.progress();
        long from = progress.commit() >= commit
                ? progress.uncheckedFrom()
                : Math.min(progress.uncheckedFrom(), store.earliestChange(progress.commit(), commit));
        long position = log.position();
        List<SnapshotResult> withdrawn = new ArrayList<>();
        for (long time : log.times(from, Integer.MAX_VALUE)) {
            SnapshotResult old = log.at(time).orElseThrow();
            if (old.commit() < commit && !old.isWithdrawn()) {
                withdrawn.add(new SnapshotResult(
                        log.lastNumber() + withdrawn.size() + 1, time, 0, old.revision(), List.of()));
            }
        }
        return log.append(position, new RevisionProgress(Math.max(commit, progress.commit()), from), withdrawn);
    }

    private List<String> matching(Collection<String> ids, boolean surely) {
        List<QueryDefinition> known = new QueryCatalog(List.of()).aboutSnapshots();
        List<String> names = new ArrayList<>();
        for (ContinuousQuery definition : all()) {
            List<Parameter<?>> own = known.stream()
                    .filter(query -> query.name().equals(definition.query()))
                    .findFirst()
                    .map(QueryDefinition::ownParameters)
                    .orElse(null);
            boolean found = definition.arguments().entrySet().stream()
                    .anyMatch(argument -> argument.getValue().stream()
                            .anyMatch(value -> surely
                                    ? names(own, argument.getKey(), value, ids)
                                    : own == null
                                            && !QueryCatalog.RESERVED_NAMES.contains(argument.getKey())
                                            && ids.contains(value)));
            if (found) {
                names.add(definition.name());
            }
        }
        return names;
    }

    /** @param own the query's own parameters; null for a user's program */
    private static boolean names(
            @Nullable List<Parameter<?>> own, String parameter, String value, Collection<String> ids) {
        if (parameter.equals("vertex")
                || (own != null && own.stream().anyMatch(each -> each.name().equals(parameter) && each.isVertex()))) {
            return ids.contains(value);
        } else if (own != null && own.contains(CypherRequest.QUERY) && !parameter.startsWith("where")) {
            return CypherRequest.textsIn(parameter, value).anyMatch(ids::contains);
        }
        try {
            return parameter.matches("where(-edge|-vertex)?")
                    && Condition.parse(parameter, value).expression().nodes().stream()
                            .anyMatch(node -> node instanceof Expression.Literal literal
                                    && literal.value() instanceof String text
                                    && ids.contains(text));
        } catch (BadInputException ownParameterOfAProgram) {
            return false;
        }
    }

    /** Leaves out damaged definitions, which {@link #withdrawResults} reports. */
    private List<ContinuousQuery> all() {
        List<ContinuousQuery> all = new ArrayList<>();
        for (String name : definitions.names()) {
            try {
                definitions.named(name).ifPresent(all::add);
            } catch (StoreException damaged) {
                // Its arguments are unknown.
            }
        }
        return all;
    }
}
