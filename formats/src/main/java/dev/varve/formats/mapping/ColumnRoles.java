package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What each column of a table, or each key of a JSON object, means.
 *
 * @param names each column's header, or empty for one that is skipped
 * @param roles the column of each role that has one; other named columns are properties
 */
public record ColumnRoles(List<String> names, EnumMap<Role, Integer> roles) {
    /** Assigns roles by position, from the {@code columns} option. */
    public static ColumnRoles listed(List<String> list) {
        EnumMap<Role, Integer> roles = new EnumMap<>(Role.class);
        List<String> names = list.stream()
                .map(name -> name.strip().equals("-") ? "" : name.strip())
                .toList();
        for (int i = 0; i < names.size(); i++) {
            Role role = Role.named(names.get(i)).orElse(null);
            if (role != null && roles.put(role, i) != null) {
                throw BadInputException.of("{columns} names %s twice; give each role one column.", role);
            }
        }
        if (!roles.containsKey(Role.SRC) || !(roles.containsKey(Role.DST) || roles.containsKey(Role.OP))) {
            throw BadInputException.of("{columns} must name src and dst, as in {columns=src,dst,weight,time}.");
        }
        return new ColumnRoles(names, roles);
    }

    /** Assigns roles by name: those that the user gave, then a pair of ends, then usual names, then similar ones. */
    public static ColumnRoles headed(List<String> headers, Map<Role, String> map) {
        ColumnRoles columns = named(headers, map, true);
        for (Role end : Role.ENDS) {
            int[] similar = Arrays.stream(columns.properties())
                    .filter(index -> end.resembles(Role.plain(headers.get(index))))
                    .toArray();
            if (similar.length == 1 && !map.containsKey(end)) {
                columns.roles.putIfAbsent(end, similar[0]);
            }
        }
        return columns;
    }

    /** As {@link #headed}, for a record about one vertex. It has no second end to look for. */
    static ColumnRoles ofOneEnd(List<String> headers, Map<Role, String> map) {
        ColumnRoles columns = named(headers, map, false);
        return columns.has(Role.SRC) ? columns : headed(headers, map);
    }

    private static ColumnRoles named(List<String> headers, Map<Role, String> map, boolean paired) {
        List<String> plain = headers.stream().map(Role::plain).toList();
        EnumMap<Role, Integer> roles = new EnumMap<>(Role.class);
        Set<Role> free = EnumSet.allOf(Role.class);
        map.forEach((role, header) -> {
            int index = headers.contains(header) ? headers.indexOf(header) : plain.indexOf(Role.plain(header));
            free.remove(role);
            if (index >= 0 && !header.isEmpty() && !headers.get(index).isEmpty()) {
                roles.put(role, index);
            }
        });
        BiConsumer<Role, List<String>> assign = (role, names) -> names.stream()
                .map(plain::indexOf)
                .filter(index -> index >= 0 && !roles.containsValue(index))
                .findFirst()
                .ifPresent(index -> roles.putIfAbsent(role, index));
        free.forEach(role -> assign.accept(role, Role.ENDS.contains(role) ? List.of(role.toString()) : List.of()));
        if (paired) {
            EndNames.assign(plain, roles, free);
        }
        free.forEach(role -> assign.accept(role, role.usualHeaders()));
        return new ColumnRoles(headers, roles);
    }

    public static boolean namesBothEnds(List<String> headers) {
        return headed(headers, Map.of()).hasBothEnds();
    }

    /** A copy that skips the ignored properties, and the column in which pandas writes an unnamed index. */
    public ColumnRoles without(Predicate<String> ignored) {
        List<String> kept = new ArrayList<>(names);
        for (int i : properties()) {
            if (ignored.test(names.get(i)) || names.get(i).equals("Unnamed: 0")) {
                kept.set(i, "");
            }
        }
        return new ColumnRoles(kept, roles);
    }

    public boolean hasBothEnds() {
        return has(Role.SRC) && (has(Role.DST) || has(Role.OP));
    }

    /** Whether each role's column is named like the role itself. */
    public boolean hasUsualNames() {
        return roles.keySet().stream().allMatch(role -> nameOf(role).equals(role.toString()));
    }

    public boolean has(Role role) {
        return roles.containsKey(role);
    }

    /** The columns that hold properties. */
    public int[] properties() {
        return IntStream.range(0, names.size())
                .filter(i -> !names.get(i).isEmpty() && !roles.containsValue(i))
                .toArray();
    }

    public List<String> propertyNames() {
        return IntStream.of(properties()).mapToObj(names::get).toList();
    }

    /** The name of a role's column; empty if it has none. */
    public String nameOf(Role role) {
        Integer index = roles.get(role);
        return index == null ? "" : names.get(index);
    }

    /**
     * @param elsewhere whether a name is found outside the table
     * @throws BadInputException unless the headers identify the columns unambiguously
     */
    public ColumnRoles checked(Map<Role, String> map, Predicate<String> elsewhere) {
        map.forEach((role, header) -> {
            if (!header.isEmpty() && !has(role) && !elsewhere.test(header)) {
                throw BadInputException.of("{map} names %s, but the headers are %s.", quote(header), quoteFirst(names));
            }
        });
        if (!hasBothEnds()) {
            throw BadInputException.of(
                    "the headers %s do not show which are an edge's ends; say so with {map=src=HEADER} {map=dst=HEADER}, or give {no-header} if the first row is data.",
                    quoteFirst(names));
        }
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!name.isEmpty() && !seen.add(name)) {
                throw BadInputException.of("two columns are headed %s; rename one, or use {columns}.", quote(name));
            }
        }
        return this;
    }

    /** Each column's role, as a summary shows it. */
    public String describe() {
        List<String> parts = new ArrayList<>();
        roles.entrySet().stream().sorted(Map.Entry.comparingByValue()).forEach(role -> {
            String header = names.get(role.getValue());
            parts.add(role.getKey() + (header.equals(role.getKey().toString()) ? "" : "=" + quote(header)));
        });
        String others = quoteFirst(propertyNames());
        return "columns " + String.join(", ", parts) + (others.isEmpty() ? "" : "; properties " + others);
    }

    static String quoteFirst(Collection<String> names) {
        return names.stream().limit(20).map(BadInputException::quote).collect(Collectors.joining(", "));
    }
}
