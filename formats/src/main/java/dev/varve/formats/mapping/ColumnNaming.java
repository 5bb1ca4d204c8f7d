package dev.varve.formats.mapping;

import java.util.EnumMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rules that map a file's column names or keys to roles.
 *
 * @param ofVertices whether the rows are vertices, whose only roles are ids and times
 * @param lenient whether a name that merely resembles a usual one is accepted; false for Kafka records
 */
public record ColumnNaming(ReadOptions options, boolean ofVertices, boolean lenient) {
    private static final List<String> ID_NAMES =
            List.of("id", "vertex", "node", "vertexid", "nodeid", "src", "key", "name");

    public static final ColumnNaming USUAL = new ColumnNaming(ReadOptions.DEFAULTS, false, false);

    public boolean ignores(String name) {
        return options.ignored().contains(name);
    }

    public ColumnRoles keyed(List<String> names) {
        if (!ofVertices) {
            return lenient ? ColumnRoles.headed(names, options.map()) : ColumnRoles.keyed(names, options.map());
        }
        List<String> plain = names.stream().map(Role::plain).toList();
        String given = options.vertexId();
        EnumMap<Role, Integer> roles = new EnumMap<>(Role.class);
        (given == null ? ID_NAMES.stream() : Stream.of(Role.plain(given)))
                .filter(name -> !name.isEmpty())
                .map(plain::indexOf)
                .filter(index -> index >= 0)
                .findFirst()
                .ifPresent(index -> roles.put(Role.SRC, index));
        Stream.of(Role.TIME, Role.UNTIL)
                .filter(role -> plain.contains(role.toString()))
                .forEach(role -> roles.put(role, plain.indexOf(role.toString())));
        return new ColumnRoles(names, roles);
    }
}
