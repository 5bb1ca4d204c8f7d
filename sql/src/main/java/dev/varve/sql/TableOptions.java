package dev.varve.sql;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.When;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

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

    /** A catalog option that keeps hints from naming other files, connectors or resources. */
    static final String CONFINED = "confined";

    private static final String DEFAULT = "default.";
    private static final List<String> WHEN =
            When.PARAMETERS.stream().map(Parameter::name).toList();
    private static final List<String> OWN = List.of(CONNECTOR, PATH, TABLE, COMMIT, JAR, PARALLELISM, HEAP, CONFINED);

    private static final Map<String, StoreTable> BUILT_IN = StoreTable.all(new QueryCatalog(List.of()));

    TableOptions {
        all = Map.copyOf(all);
    }

    /** Flink's options have one value each, so further values go under keys such as {@code at.2}. */
    static TableOptions of(Map<String, List<String>> values) {
        Map<String, String> options = new HashMap<>();
        values.forEach((name, texts) -> IntStream.range(0, texts.size())
                .forEach(i -> options.put(i == 0 ? name : name + "." + (i + 1), texts.get(i))));
        return new TableOptions(options);
    }

    /** Adds the arguments that choose snapshots. */
    TableOptions with(Arguments arguments) {
        Map<String, List<String>> when = new HashMap<>(arguments.texts());
        when.keySet().retainAll(WHEN);
        return with(of(when).all);
    }

    TableOptions with(String key, Object value) {
        return with(Map.of(key, value.toString()));
    }

    TableOptions with(Map<String, String> others) {
        Map<String, String> more = new HashMap<>(all);
        more.putAll(others);
        return new TableOptions(more);
    }

    /** The options that determine what a table can access: its connector, its files and its resources. */
    Map<String, String> access() {
        Map<String, String> access = new HashMap<>(all);
        access.keySet().removeIf(key -> !key.matches("connector.*|path|parallelism|heap|confined|jar.*"));
        return access;
    }

    String required(String key) {
        String value = all.get(key);
        if (value == null) {
            throw new BadInputException("a Varve table needs the option '" + key + "'; add it.");
        }
        return value;
    }

    StoreView graph() {
        Store store = Store.named(required(PATH));
        return number(COMMIT).map(store::atCommit).orElseGet(store::latest);
    }

    /** Turns the choice of snapshots into defaults, which a table's or a hint's own choice overrides. */
    TableOptions asDefaults() {
        Map<String, String> renamed = new HashMap<>();
        all.forEach((key, value) -> renamed.put(WHEN.contains(nameOf(key)) ? DEFAULT + key : key, value));
        return new TableOptions(renamed);
    }

    /** An option that the table's algorithm has as a parameter of its own does not choose snapshots. */
    When when(StoreView graph) {
        Map<String, List<String>> values = values();
        table().parameters().forEach(own -> values.remove(own.name()));
        List<Parameter<?>> inherited = new ArrayList<>(When.PARAMETERS);
        if (When.SELECTORS.stream().anyMatch(each -> values.containsKey(each.name()))) {
            inherited.removeAll(When.SELECTORS);
        }
        if (values.containsKey(When.AT.name())) {
            inherited.removeAll(List.of(When.FROM, When.TO));
        }
        inherited.forEach(each -> values.computeIfAbsent(each.name(), name -> values.get(DEFAULT + name)));
        values.keySet().retainAll(WHEN);
        return new When(Arguments.bind(required(TABLE), When.PARAMETERS, values), graph);
    }

    /** The tables by name. Jars are loaded on each call, since a hint may name others and a jar may be rebuilt. */
    Map<String, StoreTable> tables() {
        List<Path> jars =
                values().getOrDefault(JAR, List.of()).stream().map(Path::of).toList();
        return jars.isEmpty() ? BUILT_IN : StoreTable.all(new QueryCatalog(jars));
    }

    StoreTable table() {
        var tables = List.copyOf(tables().entrySet());
        return QueryCatalog.find(required(TABLE).replace('-', '_'), tables, Map.Entry::getKey, "a table")
                .getValue();
    }

    /** Binds the remaining options: all but the connector's own and the choice of snapshots. */
    Arguments arguments(List<Parameter<?>> parameters) {
        Map<String, List<String>> values = values();
        for (String name : values.keySet()) {
            if (name.contains("_") && WHEN.contains(name.replace('_', '-'))) {
                throw new BadInputException("there is no option " + quote(name) + "; write it with a hyphen, as '"
                        + name.replace('_', '-') + "'.");
            }
        }
        List<String> own = parameters.stream().map(Parameter::name).toList();
        values.keySet()
                .removeIf(name ->
                        OWN.contains(name) || (WHEN.contains(name.replace(DEFAULT, "")) && !own.contains(name)));
        return Arguments.bind(required(TABLE), parameters, values);
    }

    Optional<Long> number(String key) {
        String text = all.get(key);
        if (text != null && !text.matches("[1-9]\\d{0,17}")) {
            throw new BadInputException("the option '" + key + "' is " + quote(text) + "; give a whole number from 1.");
        }
        return Optional.ofNullable(text).map(Long::valueOf);
    }

    private Map<String, List<String>> values() {
        Map<String, List<String>> values = new HashMap<>();
        for (String key : new TreeSet<>(all.keySet())) {
            values.computeIfAbsent(nameOf(key), name -> new ArrayList<>()).add(required(key));
        }
        return values;
    }

    /** Without the number of a further value. Of the connector's own options, only {@link #JAR} takes those. */
    private static String nameOf(String key) {
        String name = key.replaceFirst("\\.\\d+$", "");
        return OWN.contains(name) && !name.equals(JAR) ? key : name;
    }
}
