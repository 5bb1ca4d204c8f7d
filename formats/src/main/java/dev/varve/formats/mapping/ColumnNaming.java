package dev.varve.formats.mapping;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rules that give roles to the column names or keys of one file or topic.
 *
 * @param ofVertices whether the rows are vertices, whose only roles are ids, times and labels
 * @param partition the columns in the names of the file's folders
 */
public record ColumnNaming(ReadOptions options, boolean ofVertices, PartitionColumns partition, NamesSeen seen) {
    private static final List<String> ID_NAMES =
            List.of("id", "vertex", "node", "vertexid", "nodeid", "src", "key", "name");

    public Mapping mapping() {
        return options.mapping();
    }

    /** Whether a column need not be read at all, since it is ignored and no role lies within it. */
    public boolean skips(String name) {
        return ignores(name) && !mapping().reaches(name);
    }

    boolean ignores(String name) {
        boolean named = !mapping().ignored().isEmpty() && mapping().ignored().contains(name);
        if (named) {
            seen.add(name);
        }
        return named;
    }

    /** Whether the user gave the roles by position, which applies only to files of edges. */
    public boolean isPositional() {
        return !ofVertices && !options.table().columns().isEmpty();
    }

    /** The user's names for roles, which apply only to files of edges. */
    Map<Role, String> mapped() {
        return ofVertices ? Map.of() : mapping().names();
    }

    /** The names and paths that the user gave to any role. */
    List<String> paths() {
        Stream<String> given = ofVertices
                ? Stream.concat(Stream.ofNullable(options.vertexId()), Stream.ofNullable(options.vertexLabel()))
                : mapped().values().stream();
        return given.filter(path -> !path.isEmpty()).distinct().toList();
    }

    /** The roles of a table's headers. */
    public ColumnRoles headed(List<String> headers) {
        return keyed(headers.stream().map(name -> skips(name) ? "" : name).toList(), Set.of(), false);
    }

    /**
     * @param fixed the roles that the format has filled, which a name takes only if the user says so
     * @param oneEnd whether the record's operation is about a vertex
     */
    ColumnRoles keyed(List<String> names, Set<Role> fixed, boolean oneEnd) {
        if (ofVertices) {
            return ofVertices(names, fixed);
        }
        Map<Role, String> map = new EnumMap<>(Role.class);
        fixed.forEach(role -> map.put(role, ""));
        map.putAll(mapped());
        return oneEnd ? ColumnRoles.ofOneEnd(names, map) : ColumnRoles.headed(names, map);
    }

    private ColumnRoles ofVertices(List<String> names, Set<Role> fixed) {
        List<String> plain = names.stream().map(Role::plain).toList();
        String id = options.vertexId();
        String label = options.vertexLabel();
        Map<Role, List<String>> candidates = Map.of(
                Role.SRC,
                id == null ? ID_NAMES : List.of(Role.plain(id)),
                Role.TIME,
                List.of("time", "timeset"),
                Role.UNTIL,
                List.of("until"),
                Role.LABEL,
                label == null ? List.of() : List.of(Role.plain(label)));
        EnumMap<Role, Integer> roles = new EnumMap<>(Role.class);
        candidates.forEach((role, wanted) -> wanted.stream()
                .filter(name ->
                        !name.isEmpty() && plain.contains(name) && (role == Role.LABEL || !fixed.contains(role)))
                .findFirst()
                .ifPresent(name -> roles.put(role, plain.indexOf(name))));
        return new ColumnRoles(names, roles);
    }
}
