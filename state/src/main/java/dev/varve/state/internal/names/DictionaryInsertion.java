package dev.varve.state.internal.names;

import dev.varve.schemas.IdOrder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.IntBuffer;
import java.util.Arrays;

/** Merges sorted names into a large dictionary's numbering, without reading the pages between them. */
final class DictionaryInsertion implements UnionDictionary.Receiver {
    private final Dictionary large;
    private final IntBuffer numbersOfLarge;

    /** The union's number for each accepted name. */
    final IntArrayList numbersOfOthers = new IntArrayList();

    private int size;

    DictionaryInsertion(Dictionary large) {
        this.large = large;
        numbersOfLarge = IntBuffer.allocate(large.size());
    }

    @Override
    public void accept(byte[] name) {
        // Galloping search, since the next name is probably near.
        int from = numbersOfLarge.position();
        int to = from;
        for (long step = 1; to < large.size() && IdOrder.compare(large.name(to), name) < 0; step *= 4) {
            from = to + 1;
            to = (int) Math.min(large.size(), to + step);
        }
        int found = Dictionary.ceiling(large::name, name, from, to);
        numberUpTo(found);
        numbersOfOthers.add(size);
        if (found < large.size() && Arrays.equals(large.name(found), name)) {
            numbersOfLarge.put(size);
        }
        size = Math.incrementExact(size);
    }

    /** Returns how the large dictionary maps into the union. */
    Renumbering finish() {
        numberUpTo(large.size());
        return new Renumbering(size == large.size() ? null : numbersOfLarge, large.size());
    }

    int size() {
        return size;
    }

    private void numberUpTo(int stop) {
        while (numbersOfLarge.position() < stop) {
            numbersOfLarge.put(size++);
        }
    }
}
