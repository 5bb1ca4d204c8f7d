package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.NearestName;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The names that records have had, to find an option that names nothing. */
public final class NamesSeen {
    private static final int MAX_NAMES = 10_000;

    private final ReadOptions options;
    private final Set<String> wanted = new HashSet<>();
    private final Set<String> found = new HashSet<>();
    private final Set<String> names = new LinkedHashSet<>();

    public NamesSeen(ReadOptions options) {
        this.options = options;
        options.mapping().names().values().forEach(name -> wanted.add(Role.plain(name)));
        Optional.ofNullable(options.vertexLabel()).map(Role::plain).ifPresent(wanted::add);
    }

    void add(String name) {
        if (!name.isEmpty() && !names.contains(name)) {
            if (wanted.contains(Role.plain(name))) {
                found.add(Role.plain(name));
            }
            if (names.size() < MAX_NAMES || options.mapping().ignored().contains(name)) {
                names.add(name);
            }
        }
    }

    /** @throws BadInputException if the role is mapped to a name that no record has had */
    public void require(Role role) {
        require("map", options.mapping().nameOf(role));
    }

    /** @throws BadInputException if any option gives a role to a name that no record has had */
    public void requireAll() {
        Stream.of(Role.values()).forEach(this::require);
        require("vertex-label", Objects.requireNonNullElse(options.vertexLabel(), ""));
    }

    public List<Message> warnings() {
        return options.mapping().ignored().stream()
                .filter(name -> !names.contains(name))
                .sorted()
                .map(name -> Message.of("{ignore} names %s, which no record has; %s", quote(name), advice(name)))
                .toList();
    }

    private void require(String parameter, String name) {
        if (!name.isEmpty() && !found.contains(Role.plain(name))) {
            throw BadInputException.of("{%s} names %s, which no record has; %s", parameter, quote(name), advice(name));
        }
    }

    private String advice(String name) {
        return NearestName.to(name, List.copyOf(names))
                .map(near ->
                        "the nearest is " + quote(near) + ", and the names are " + ColumnRoles.quoteFirst(names) + ".")
                .orElse("their values have no names.");
    }
}
