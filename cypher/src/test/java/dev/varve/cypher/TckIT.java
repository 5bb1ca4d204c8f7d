package dev.varve.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the openCypher TCK. The scenarios that do not pass are listed by reason in {@code tck-exceptions.txt}, and the test fails if
 * that list is wrong in either direction. An expected error may come in any phase, but must not be a refusal of something unsupported.
 */
class TckIT {
    private static final String NOT_LITERAL = "set-up";
    private static final String REFUSED = "refused";
    private static final String DEPARTS = "departs";

    @TempDir
    Path home;

    private final Map<List<String>, StoreView> stores = new HashMap<>();

    @Test
    void everyScenarioPassesOrIsListedWithItsReason() throws Exception {
        List<TckScenario> all = TckScenario.all();
        Map<String, String> found = new TreeMap<>();
        Map<String, String> details = new TreeMap<>();
        for (TckScenario scenario : all) {
            String problem = problemOf(scenario);
            if (!problem.isEmpty()) {
                found.put(scenario.name(), problem.split(":", 2)[0]);
                details.put(scenario.name(), problem + " <- " + scenario.query().replace('\n', ' '));
            }
        }
        Map<String, String> listed = listed();
        details.keySet().removeIf(name -> found.get(name).equals(listed.get(name)));

        assertThat(details).as("not listed").isEmpty();
        assertThat(found).isEqualTo(listed);
        assertThat(found.size()).isLessThan(all.size() / 10);
        assertThat(Files.readString(Path.of("../docs/cypher.md")).replaceAll("\\s+", " "))
                .contains(String.format(Locale.ROOT, "%,d of the %,d", all.size() - found.size(), all.size()));
    }

    private static Map<String, String> listed() throws IOException {
        Map<String, String> listed = new TreeMap<>();
        String kind = "";
        for (String line : Files.readAllLines(Path.of("../cypher/src/test/resources/tck-exceptions.txt"))) {
            if (line.startsWith("# ")) {
                kind = line.substring(2).split(":", 2)[0];
            }
            for (String name : line.startsWith("#") || line.isBlank() ? new String[0] : line.split(" ")) {
                listed.put(name, kind);
            }
        }
        return listed;
    }

    /** Empty if it passes with contacts, and also with edges where those can hold its graph. */
    private String problemOf(TckScenario scenario) {
        TckGraph graph = new TckGraph();
        try {
            scenario.setUp().forEach(script -> graph.create(script, this::valueOf));
        } catch (TckGraph.NotLiteralException e) {
            return NOT_LITERAL;
        }
        StoreView store = storeOf(scenario.setUp(), graph);
        String withContacts = problemOf(scenario, store, true);
        return !withContacts.isEmpty() || graph.hasParallelRelationships()
                ? withContacts
                : problemOf(scenario, store, false);
    }

    private StoreView storeOf(List<String> setUp, TckGraph graph) {
        // A store needs an activity, and this one leaves no trace in a snapshot.
        graph.activities.add(Activity.vertex(0, Op.REMOVE_VERTEX, "none"));
        return stores.computeIfAbsent(
                setUp, same -> Queries.store(home.resolve("g" + stores.size()), graph.activities, true));
    }

    private Object valueOf(String expression) {
        CypherRun run = Queries.parse("RETURN " + expression, false)
                .on(storeOf(List.of(), new TckGraph()), Snapshots.at(0), 1, 1, Queries.MEMORY);
        return Queries.rows(run, Snapshots.at(0)).get(0).get(0).get(0);
    }

    private static String problemOf(TckScenario scenario, StoreView store, boolean contacts) {
        boolean mustFail = scenario.outcome().contains("should be raised");
        List<List<Object>> rows;
        List<String> columns;
        try {
            CypherQuery query = Queries.parse(scenario.query(), contacts, scenario.parameters());
            columns = query.columns();
            rows = Queries.rows(query.on(store, Snapshots.at(0), 1, 1, Queries.MEMORY), Snapshots.at(0))
                    .get(0);
        } catch (BadInputException e) {
            return e.getMessage().contains("not supported")
                    ? REFUSED + ": " + e.getMessage()
                    : mustFail ? "" : DEPARTS + ": " + e.getMessage();
        }
        if (mustFail) {
            return DEPARTS + ": no error";
        }
        boolean unordered = scenario.outcome().contains("ignoring element order");
        List<String> header =
                scenario.table().isEmpty() ? columns : scenario.table().get(0);
        if (!Set.copyOf(header).equals(Set.copyOf(columns))) {
            return DEPARTS + ": the columns are " + columns;
        }
        List<List<Object>> expected = new ArrayList<>(scenario.table().stream()
                .skip(1)
                .map(row -> row.stream()
                        .map(cell -> TckValues.comparable(TckValues.parse(cell), unordered))
                        .toList())
                .toList());
        List<List<Object>> actual = rows.stream()
                .map(row -> header.stream()
                        .map(name -> TckValues.comparable(row.get(columns.indexOf(name)), unordered))
                        .toList())
                .toList();
        String wrong = DEPARTS + ": " + actual + " and not " + expected;
        boolean same = scenario.outcome().contains("in order")
                ? actual.equals(expected)
                : actual.size() == expected.size() && actual.stream().allMatch(expected::remove);
        return same ? "" : wrong;
    }
}
