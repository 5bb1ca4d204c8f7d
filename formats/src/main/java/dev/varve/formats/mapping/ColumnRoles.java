package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

    /** Like {@link #keyed}, and then gives a missing src or dst to the only header that resembles it. */
    public static ColumnRoles headed(List<String> headers, Map<String, String> map) {
        ColumnRoles columns = keyed(headers, map);
        for (Role role : List.of(Role.SRC, Role.DST)) {
            int[] similar = Arrays.stream(columns.properties())
                    .filter(index -> role.resembles(Role.plain(headers.get(index))))
                    .toArray();
            if (similar.length == 1 && !isMapped(role, map)) {
                columns.roles.putIfAbsent(role, similar[0]);
            }
        }
        return columns;
    }

    public static boolean isMapped(Role role, Map<String, String> map) {
        return map.keySet().stream().anyMatch(role.toString()::equalsIgnoreCase);
    }

    /** Assigns roles by name: first from the {@code map} option, then by the usual names. */
    static ColumnRoles keyed(List<String> headers, Map<String, String> map) {
        List<String> plain = headers.stream().map(Role::plain).toList();
        EnumMap<Role, Integer> roles = new EnumMap<>(Role.class);
        Set<Role> unmapped = EnumSet.allOf(Role.class);
        map.forEach((name, header) -> {
            Role role = Role.named(name).orElseThrow();
            int index = headers.contains(header) ? headers.indexOf(header) : plain.indexOf(Role.plain(header));
            unmapped.remove(role);
            if (index >= 0 && !header.isEmpty()) {
                roles.put(role, index);
            }
        });
        for (Role role : unmapped) {
            role.usualHeaders().stream()
                    .map(plain::indexOf)
                    .filter(index -> index >= 0 && !roles.containsValue(index))
                    .findFirst()
                    .ifPresent(index -> roles.put(role, index));
        }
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

    public boolean has(Role role) {
        return roles.containsKey(role);
    }

    /** The columns that hold properties. */
    public int[] properties() {
        return IntStream.range(0, names.size())
                .filter(i -> !names.get(i).isEmpty() && !roles.containsValue(i))
                .toArray();
    }

    /** @throws BadInputException unless the headers identify the columns unambiguously */
    public ColumnRoles checked(Map<String, String> map) {
        map.forEach((name, header) -> {
            if (!header.isEmpty() && !has(Role.named(name).orElseThrow())) {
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
        String others =
                quoteFirst(IntStream.of(properties()).mapToObj(names::get).toList());
        return "columns " + String.join(", ", parts) + (others.isEmpty() ? "" : "; properties " + others);
    }

    private static String quoteFirst(List<String> names) {
        return names.stream().limit(20).map(BadInputException::quote).collect(Collectors.joining(", "));
    }
}
