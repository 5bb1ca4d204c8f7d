package dev.varve.formats.mapping;

import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rules that map a file's column names or keys to roles.
 *
 * @param ofVertices whether the rows are vertices, whose only roles are ids, times and labels
 * @param lenient whether a name that merely resembles a usual one is accepted; false for Kafka records
 */
public record ColumnNaming(ReadOptions options, boolean ofVertices, boolean lenient) {
    private static final List<String> ID_NAMES =
            List.of("id", "vertex", "node", "vertexid", "nodeid", "src", "key", "name");

    public static final ColumnNaming USUAL = new ColumnNaming(ReadOptions.DEFAULTS, false, false);

    public boolean ignores(String name) {
        return options.ignored().contains(name);
    }

    /** Whether the user gave the roles by position, which applies only to files of edges. */
    public boolean isPositional() {
        return !ofVertices && !options.columns().isEmpty();
    }

    public ColumnRoles keyed(List<String> names) {
        if (!ofVertices) {
            return lenient ? ColumnRoles.headed(names, options.map()) : ColumnRoles.keyed(names, options.map());
        }
        List<String> plain = names.stream().map(Role::plain).toList();
        String given = options.vertexId();
        EnumMap<Role, Integer> roles = new EnumMap<>(Role.class);
        Stream<String> idNames = given == null ? ID_NAMES.stream() : Stream.of(Role.plain(given));
        Optional<String> id =
                idNames.filter(name -> !name.isEmpty() && plain.contains(name)).findFirst();
        id.ifPresent(name -> roles.put(Role.SRC, plain.indexOf(name)));
        Stream.of(Role.TIME, Role.UNTIL)
                .filter(role -> plain.contains(role.toString()))
                .forEach(role -> roles.put(role, plain.indexOf(role.toString())));
        String label = options.vertexLabel();
        if (label != null && plain.contains(Role.plain(label))) {
            roles.put(Role.LABEL, plain.indexOf(Role.plain(label)));
        }
        return new ColumnRoles(names, roles);
    }
}
