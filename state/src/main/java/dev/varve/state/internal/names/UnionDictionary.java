package dev.varve.state.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.IdOrder;
import dev.varve.state.internal.storage.SoftCache;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.io.IOException;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The union of several dictionaries, numbered densely in {@link IdOrder}: a smaller number is a smaller id. */
public final class UnionDictionary {
    private static final int STRINGS_PER_PAGE = Dictionary.STRINGS_PER_PAGE;

    private final List<Dictionary> dictionaries;
    private final List<Renumbering> renumberings;
    private final int size;

    /** With several dictionaries, the names that were asked for. The strings are the dictionaries' own, and outlive the union. */
    private final SoftCache<@Nullable String[]> strings;

    /** Receives a union's names in order. */
    public interface Receiver {
        void accept(byte[] name) throws IOException;
    }

    private UnionDictionary(List<Dictionary> dictionaries, List<Renumbering> renumberings, int size) {
        this.dictionaries = dictionaries;
        this.renumberings = renumberings;
        this.size = size;
        strings = new SoftCache<>(size / STRINGS_PER_PAGE + 1, page -> new String[STRINGS_PER_PAGE]);
    }

    /**
     * Merges the smaller dictionaries, and searches the largest for their names. So a few new names on top of a large
     * history cost one search each, not a full scan.
     */
    public static UnionDictionary of(List<Dictionary> dictionaries) {
        if (dictionaries.size() <= 1) {
            int size = dictionaries.stream().mapToInt(Dictionary::size).sum();
            return new UnionDictionary(dictionaries, List.of(new Renumbering(null, size)), size);
        }
        Dictionary largest = Collections.max(dictionaries, Comparator.comparingInt(Dictionary::size));
        int index = dictionaries.indexOf(largest);
        List<Dictionary> smaller = new ArrayList<>(dictionaries);
        smaller.remove(index);
        DictionaryInsertion insertion = new DictionaryInsertion(largest, smaller);
        List<Renumbering> renumberings = insertion.renumberings();
        Collections.rotate(renumberings.subList(index, renumberings.size()), 1);
        return new UnionDictionary(dictionaries, renumberings, insertion.size());
    }

    /** Merges dictionaries in one pass, keeping the renumberings in buffers from {@code memory}. */
    public static UnionDictionary merge(List<Dictionary> dictionaries, IntFunction<IntBuffer> memory, Receiver receiver)
            throws IOException {
        List<IntBuffer> numbers =
                dictionaries.stream().map(each -> memory.apply(each.size())).toList();
        byte[][] heads = new byte[dictionaries.size()][];
        IntHeapPriorityQueue queue = new IntHeapPriorityQueue((a, b) -> IdOrder.compare(heads[a], heads[b]));
        for (int i = 0; i < heads.length; i++) {
            if (dictionaries.get(i).size() > 0) {
                heads[i] = dictionaries.get(i).name(0);
                queue.enqueue(i);
            }
        }
        int size = 0;
        byte[] last = null;
        while (!queue.isEmpty()) {
            int next = queue.firstInt();
            if (!Arrays.equals(last, heads[next])) {
                last = heads[next];
                receiver.accept(last);
                size = Math.incrementExact(size);
            }
            IntBuffer own = numbers.get(next).put(size - 1);
            if (own.hasRemaining()) {
                heads[next] = dictionaries.get(next).name(own.position());
                queue.changed();
            } else {
                queue.dequeueInt();
            }
        }
        List<Renumbering> renumberings =
                numbers.stream().map(own -> new Renumbering(own, own.limit())).toList();
        return new UnionDictionary(dictionaries, renumberings, size);
    }

    public int size() {
        return size;
    }

    /** How the dictionary at this index maps into the union. */
    public Renumbering renumbering(int index) {
        return renumberings.get(index);
    }

    public String name(int number) {
        if (dictionaries.size() == 1) {
            return dictionaries.get(0).strings(number / STRINGS_PER_PAGE)[number % STRINGS_PER_PAGE];
        }
        @Nullable String[] page = strings.get(number / STRINGS_PER_PAGE);
        String name = page[number % STRINGS_PER_PAGE];
        if (name == null) {
            int holder = holder(number);
            int own = renumberings.get(holder).find(number);
            name = dictionaries.get(holder).strings(own / STRINGS_PER_PAGE)[own % STRINGS_PER_PAGE];
            page[number % STRINGS_PER_PAGE] = name;
        }
        return name;
    }

    /** Looks up names in one tight loop, so that their cache misses overlap. It is fastest for sorted numbers. */
    public String[] names(IntArrayList numbers) {
        String[] names = new String[numbers.size()];
        int[] wanted = numbers.elements();
        if (dictionaries.size() > 1) {
            Arrays.setAll(names, i -> name(wanted[i]));
            return names;
        }
        for (int i = 0; i < names.length; ) {
            int index = wanted[i] / STRINGS_PER_PAGE;
            for (String[] page = dictionaries.get(0).strings(index);
                    i < names.length && wanted[i] / STRINGS_PER_PAGE == index;
                    i++) {
                names[i] = page[wanted[i] % STRINGS_PER_PAGE];
            }
        }
        return names;
    }

    /** A name in UTF-8. */
    public byte[] bytes(int number) {
        int holder = holder(number);
        return dictionaries.get(holder).name(renumberings.get(holder).find(number));
    }

    /** A name's number, or -1. */
    public int find(String name) {
        byte[] bytes = name.getBytes(UTF_8);
        for (int i = 0; i < dictionaries.size(); i++) {
            int own = dictionaries.get(i).find(bytes);
            if (own >= 0) {
                return renumberings.get(i).apply(own);
            }
        }
        return -1;
    }

    /**
     * Maps each number to that of the same name in a later union, from which no name may have been removed; empty if one is
     * seen to be missing. If both ends
     * of a range shift equally, so does everything between them, so the searches depend only on the new names.
     */
    public Optional<int[]> numbersIn(UnionDictionary later) {
        int[] numbers = new int[size];
        int last = size - 1;
        boolean complete = size == 0
                || (place(0, later, numbers) && place(last, later, numbers) && placeBetween(0, last, later, numbers));
        return complete ? Optional.of(numbers) : Optional.empty();
    }

    private int holder(int number) {
        int holder = 0;
        while (holder < dictionaries.size() - 1 && renumberings.get(holder).find(number) < 0) {
            holder++;
        }
        return holder;
    }

    private boolean place(int number, UnionDictionary later, int[] numbers) {
        numbers[number] = later.find(name(number));
        return numbers[number] >= 0;
    }

    private boolean placeBetween(int low, int high, UnionDictionary later, int[] numbers) {
        if (high - low <= 1 || numbers[high] - numbers[low] == high - low) {
            for (int number = low + 1; number < high; number++) {
                numbers[number] = numbers[low] + number - low;
            }
            return true;
        }
        int middle = (low + high) >>> 1;
        return place(middle, later, numbers)
                && placeBetween(low, middle, later, numbers)
                && placeBetween(middle, high, later, numbers);
    }

    /** The first {@code limit} wanted names, in order, that start with a prefix. */
    public List<String> startingWith(String prefix, int limit, IntPredicate wanted) {
        byte[] start = prefix.getBytes(UTF_8);
        List<String> found = new ArrayList<>();
        // Names are in order of length first, so each length has a run of its own.
        for (int number = Dictionary.ceiling(this::bytes, start, 0, size); number < size && found.size() < limit; ) {
            byte[] name = bytes(number);
            int order = Arrays.compareUnsigned(name, 0, start.length, start, 0, start.length);
            if (order == 0) {
                if (wanted.test(number)) {
                    found.add(name(number));
                }
                number++;
            } else {
                byte[] next = Arrays.copyOf(start, name.length + (order > 0 ? 1 : 0));
                number = Dictionary.ceiling(this::bytes, next, 0, size);
            }
        }
        return found;
    }
}
