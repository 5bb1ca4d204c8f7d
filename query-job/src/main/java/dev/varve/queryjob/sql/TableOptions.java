package dev.varve.queryjob.sql;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.library.Parameter;
import dev.varve.queryjob.Registry;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.When;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of a table, by their keys. Those that are not listed here are an algorithm's parameters. */
record TableOptions(Map<String, String> all) implements Serializable {
    static final String CONNECTOR = "connector";
    static final String PATH = "path";
    static final String TABLE = "table";
    static final String COMMIT = "commit";
    static final String JAR = "jar";
    static final String PARALLELISM = "parallelism";

    /** The bytes that an algorithm may take in one process. */
    static final String HEAP = "heap";

    /** A catalog's: whether hints are kept from naming other files, connectors or resources. */
    static final String CONFINED = "confined";

    private static final String DEFAULT = "default.";
    private static final String WHEN = "every|snapshots|from|to|window|(at|label)(\\.\\d+)?";
    private static final String OWN =
            "connector|path|table|commit|parallelism|heap|confined|jar(\\.\\d+)?|(default\\.)?(" + WHEN + ")";

    TableOptions {
        all = Map.copyOf(all);
    }

    /** The options that choose these snapshots. */
    static Map<String, String> of(When when) {
        Map<String, String> options = new HashMap<>();
        put(options, "at", when.at());
        put(options, "label", when.labels());
        options.put("every", when.every());
        options.put("snapshots", when.count() == null ? null : when.count().toString());
        options.put("from", when.from());
        options.put("to", when.to());
        options.put("window", when.window());
        options.values().removeIf(Objects::isNull);
        return options;
    }

    /** Further values go under keys such as {@code at.2}. */
    static void put(Map<String, String> options, String key, List<String> values) {
        IntStream.range(0, values.size()).forEach(i -> options.put(Parameter.key(key, i), values.get(i)));
    }

    TableOptions with(String key, Object value) {
        return with(Map.of(key, value.toString()));
    }

    TableOptions with(Map<String, String> others) {
        Map<String, String> more = new HashMap<>(all);
        more.putAll(others);
        return new TableOptions(more);
    }

    /** Those that say where a table's rows come from, and what reading them may take. */
    Map<String, String> reach() {
        return all.entrySet().stream()
                .filter(option -> option.getKey().matches("connector.*|path|parallelism|heap|confined|jar.*"))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    String required(String key) {
        String value = all.get(key);
        if (value == null) {
            throw new BadInputException("a Varve table needs the option '" + key + "'; add it.");
        }
        return value;
    }

    GraphView graph() {
        GraphStore store = GraphStore.named(required(PATH));
        Long commit = number(COMMIT);
        return commit == null ? store.latest() : store.atCommit(commit);
    }

    /** As a catalog gives them to its tables: a table's or a hint's own choice of snapshots replaces them. */
    TableOptions asDefaults() {
        return new TableOptions(all.entrySet().stream()
                .collect(Collectors.toMap(
                        option -> (option.getKey().matches(WHEN) ? DEFAULT : "") + option.getKey(),
                        Map.Entry::getValue)));
    }

    When when() {
        boolean ownTimes = Stream.of("at", "every", "snapshots").anyMatch(all::containsKey);
        String times = ownTimes ? "" : DEFAULT;
        boolean ranged = !all.containsKey("at");
        return new When(
                values(times + "at"),
                all.get(times + "every"),
                number(times + "snapshots"),
                all.getOrDefault("from", ranged ? all.get(DEFAULT + "from") : null),
                all.getOrDefault("to", ranged ? all.get(DEFAULT + "to") : null),
                all.getOrDefault("window", all.get(DEFAULT + "window")),
                values(all.containsKey("label") ? "label" : DEFAULT + "label"));
    }

    Registry registry() {
        return new Registry(values(JAR).stream().map(Path::of).toList());
    }

    private static boolean isOwn(String key) {
        return key.matches(OWN);
    }

    Map<String, String> parameters() {
        return all.entrySet().stream()
                .filter(option -> !isOwn(option.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Nullable
    Long number(String key) {
        String text = all.get(key);
        if (text != null && !text.matches("[1-9]\\d{0,17}")) {
            throw new BadInputException("the option '" + key + "' is " + quote(text) + "; give a whole number from 1.");
        }
        return text == null ? null : Long.valueOf(text);
    }

    private List<String> values(String key) {
        return all.entrySet().stream()
                .filter(option -> option.getKey().matches(key + "(\\.\\d+)?"))
                .map(Map.Entry::getValue)
                .sorted()
                .toList();
    }
}
