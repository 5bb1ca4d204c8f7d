package dev.varve.cypher;

import dev.varve.cypher.compile.Compilation;
import dev.varve.cypher.compile.Procedures;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs queries on stores for the tests. */
final class Queries {
    static final long MEMORY = 1L << 30;

    private static final Procedures NO_PROCEDURES = new Procedures() {
        @Override
        public List<Output> columns(String name, Map<String, Object> arguments) {
            throw new BadInputException("the algorithms belong to another module");
        }

        @Override
        public void run(String name, Map<String, Object> arguments, Snapshots batch, Rows rows) {
            throw new AssertionError("no query can call an algorithm without columns");
        }
    };

    private Queries() {}

    static StoreView store(Path folder, List<Activity> history, boolean directed) {
        try (StoreImport adding = Store.at(folder).startImport(directed)) {
            history.forEach(adding::add);
            return adding.commit(TimeScale.DATES);
        }
    }

    static CypherQuery parse(String text, boolean contacts, Map<String, Object> parameters) {
        return new CypherQuery(text, new Compilation.Settings(parameters, contacts, ZoneOffset.UTC), NO_PROCEDURES);
    }

    static CypherQuery parse(String text, boolean contacts) {
        return parse(text, contacts, Map.of());
    }

    /** Each snapshot's rows. */
    static List<List<List<Object>>> rows(CypherRun run, Snapshots snapshots) {
        List<List<List<Object>>> all = Stream.<List<List<Object>>>generate(ArrayList::new)
                .limit(snapshots.size())
                .toList();
        run.rows(0, snapshots.size(), (snapshot, cells) -> all.get(snapshot).add(cells));
        return all;
    }
}
