package dev.varve.formats.mapping;

import java.util.EnumMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** The names that go together as an edge's two ends. A field {@code source} beside {@code from} and {@code to} is no end. */
public final class EndNames {
    /** Likeliest first. */
    private static final List<List<String>> PAIRS = Stream.of(
                    "src dst",
                    "src target",
                    "src destination",
                    "src dest",
                    "source dst",
                    "source target",
                    "source destination",
                    "source dest",
                    "from to",
                    "origin destination",
                    "origin dest",
                    "origin target",
                    "sender receiver",
                    "sender recipient",
                    "tail head",
                    "node1 node2",
                    "id1 id2",
                    "vertex1 vertex2")
            .map(pair -> List.of(pair.split(" ", -1)))
            .toList();

    private static final List<String> ID_ENDINGS = List.of("id", "nodeid", "vertexid", "userid", "accountid");
    private static final List<String> OTHER_ENDINGS =
            List.of("node", "vertex", "user", "account", "address", "addr", "ip", "key", "name");

    private EndNames() {}

    /** Whether two plain names are a usual pair, perhaps with the same ending. */
    public static boolean arePair(String src, String dst) {
        return PAIRS.stream()
                .anyMatch(pair -> src.startsWith(pair.get(0))
                        && dst.equals(pair.get(1) + src.substring(pair.get(0).length())));
    }

    /**
     * Gives both ends their columns, if some pair of names agrees with the roles given so far.
     *
     * @param free the ends that may be given a column
     */
    static void assign(List<String> plain, EnumMap<Role, Integer> roles, Set<Role> free) {
        List<List<Integer>> found = find(plain, List.of(""), roles, free);
        boolean bothUsual = Role.ENDS.stream()
                .allMatch(end ->
                        roles.containsKey(end) || end.usualHeaders().stream().anyMatch(plain::contains));
        if (found.isEmpty() && !bothUsual) {
            found = find(plain, ID_ENDINGS, roles, free);
            List<List<Integer>> others = find(plain, OTHER_ENDINGS, roles, free);
            found = found.isEmpty() && others.size() == 1 ? others : found;
        }
        if (!found.isEmpty()) {
            roles.put(Role.SRC, found.get(0).get(0));
            roles.put(Role.DST, found.get(0).get(1));
        }
    }

    private static List<List<Integer>> find(
            List<String> plain, List<String> endings, EnumMap<Role, Integer> roles, Set<Role> free) {
        BiPredicate<Role, Integer> fits = (end, column) -> roles.containsKey(end)
                ? column.equals(roles.get(end))
                : column >= 0 && free.contains(end) && !roles.containsValue(column);
        return endings.stream()
                .flatMap(ending -> PAIRS.stream()
                        .map(pair -> List.of(plain.indexOf(pair.get(0) + ending), plain.indexOf(pair.get(1) + ending))))
                .filter(pair -> fits.test(Role.SRC, pair.get(0)) && fits.test(Role.DST, pair.get(1)))
                .toList();
    }
}
