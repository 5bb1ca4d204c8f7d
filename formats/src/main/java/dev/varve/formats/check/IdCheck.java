package dev.varve.formats.check;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.EndIds;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.Role;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds ids that stand for no value, and numbers that are written in two ways. */
final class IdCheck {
    private static final Set<String> NO_VALUE = Set.of(
            "NA",
            "N/A",
            "n/a",
            "<NA>",
            "#N/A",
            "#REF!",
            "#VALUE!",
            "#NAME?",
            "#DIV/0!",
            "#NUM!",
            "#NULL!",
            "NULL",
            "null",
            "(null)",
            "None",
            "NaN",
            "nan",
            "NaT",
            "undefined",
            "\\N");
    private static final int MAX_FRACTIONS = 10_000;
    private static final int LOOKUPS_IN_GRAPH = 100;
    /** Larger numbers are hashed into this range. */
    private static final int BITS = 1 << 27;

    private final Mapping mapping;
    private final EndIds ids;
    private final boolean splits;
    private final Predicate<String> known;
    private final Map<String, Long> noValues = new TreeMap<>();
    /** Ids such as 2.0. */
    private final Set<String> fractions = new LinkedHashSet<>();
    /** The whole numbers at the sources, at the targets, and in files of vertices. */
    private final List<BitSet> numbers = List.of(new BitSet(), new BitSet(), new BitSet());

    private final Set<String> firstNumbers = new LinkedHashSet<>();

    /** Numbers that are not yet in their sets, each with its side in the lowest two bits. */
    private final int[] pending = new int[256];

    private int pendingCount;
    private boolean hasEnoughNumbers;
    private @Nullable Message list;

    IdCheck(Mapping mapping, Predicate<String> known) {
        this.mapping = mapping;
        this.known = known;
        ids = new EndIds(mapping);
        splits = !mapping.separators().isEmpty();
    }

    void see(InputRecord record) {
        if (!splits && record.list(Role.SRC) == null && record.list(Role.DST) == null) {
            seeEnds(record.get(Role.SRC), record.get(Role.DST));
            return;
        }
        for (int side = 0; side < 2; side++) {
            for (String id : ids.written(record, Role.ENDS.get(side))) {
                see(id, side);
            }
        }
    }

    void seeEnds(String src, String dst) {
        see(src, 0);
        see(dst, 1);
    }

    void seeVertex(String id) {
        see(id, 2);
    }

    /** Whether a fair share of the numbers at one end also occur at the other. */
    boolean endsShareNumbers() {
        notePending();
        BitSet shared = (BitSet) numbers.get(0).clone();
        shared.and(numbers.get(1));
        long fewer = Math.min(numbers.get(0).cardinality(), numbers.get(1).cardinality());
        double byChance = shared.length() > BITS / 2
                ? (double) numbers.get(0).cardinality() * numbers.get(1).cardinality() / BITS
                : 0;
        return !shared.isEmpty() && shared.cardinality() > 2 * byChance + fewer / 1000.0;
    }

    void report(Consumer<Message> warnings) {
        notePending();
        Optional.ofNullable(list).ifPresent(warnings);
        if (mapping.missing() == null && !noValues.isEmpty()) {
            String flags = noValues.keySet().stream()
                    .map(id -> Message.of("{missing=%s}", MappingParameters.word(id))
                            .template())
                    .collect(Collectors.joining(" "));
            warnings.accept(Message.of(
                    "%s became a vertex, which %,d of the ends name; if it stands for no value, give %s to leave those rows out, and if it is an id, {missing=}.",
                    noValues.keySet().stream().map(BadInputException::quote).collect(Collectors.joining(" and ")),
                    noValues.values().stream().mapToLong(count -> count).sum(),
                    new Message(flags)));
        }
        if (mapping.numericIds() == null) {
            Stream.concat(
                            fractions.stream().filter(id -> hasTwin(whole(id))),
                            firstNumbers.stream().map(id -> id + ".0").filter(known))
                    .findFirst()
                    .ifPresent(id -> warnings.accept(Message.of(
                            "the ids %s and %s are different vertices; give {ids=numbers} to read ids by their value, or {ids=text} to keep them apart.",
                            quote(id), quote(whole(id)))));
        }
    }

    private boolean hasTwin(String whole) {
        int bit = bitOf(whole);
        return (bit >= 0 && numbers.stream().anyMatch(side -> side.get(bit))) || known.test(whole);
    }

    private void see(String id, int side) {
        int bit = bitOf(id);
        if (bit < 0) {
            seeText(id, side);
            return;
        }
        hasEnoughNumbers = hasEnoughNumbers || (firstNumbers.add(id) && firstNumbers.size() == LOOKUPS_IN_GRAPH);
        pending[pendingCount++] = bit << 2 | side;
        if (pendingCount == pending.length) {
            notePending();
        }
    }

    /** Numbers are noted many at a time, so that their cache misses overlap. */
    private void notePending() {
        for (int i = 0; i < pendingCount; i++) {
            BitSet set = numbers.get(pending[i] & 3);
            if (!set.get(pending[i] >>> 2)) {
                set.set(pending[i] >>> 2);
            }
        }
        pendingCount = 0;
    }

    private void seeText(String id, int side) {
        if (id.length() <= 9 && NO_VALUE.contains(id)) {
            noValues.merge(id, 1L, Long::sum);
        } else if ((id.startsWith("['") || id.startsWith("[\"")) && id.endsWith("]") && side < 2 && list == null) {
            list = Message.of(
                    "%s became one vertex; if it is a list of ids, give {split=%s=,}.", quote(id), Role.ENDS.get(side));
        } else if (((id.endsWith("0") && id.indexOf('.') > 0) || id.indexOf('+') > 0)
                && !whole(id).equals(id)
                && bitOf(whole(id)) >= 0) {
            notePending();
            if (fractions.size() < MAX_FRACTIONS
                    || (fractions.size() < 2 * MAX_FRACTIONS
                            && numbers.get(1 - side % 2).get(bitOf(whole(id))))) {
                fractions.add(id);
            }
        }
    }

    private static String whole(String fraction) {
        return EndIds.byValue(fraction);
    }

    /** Returns -1 unless the id is a whole number without leading zeros. */
    private static int bitOf(String id) {
        if (id.isEmpty() || id.length() > 20 || (id.length() > 1 && id.charAt(0) == '0')) {
            return -1;
        }
        long value = 0;
        boolean negative = id.length() > 1 && id.charAt(0) == '-';
        for (int i = negative ? 1 : 0; i < id.length(); i++) {
            int digit = id.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = 10 * value + digit;
        }
        value = negative ? ~value : value;
        return (int) (value >= 0 && value < BITS ? value : Hashes.mix(value) & (BITS - 1));
    }
}
