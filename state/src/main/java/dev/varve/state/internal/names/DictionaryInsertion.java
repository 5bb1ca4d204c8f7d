package dev.varve.state.internal.names;

import dev.varve.schemas.IdOrder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Merges smaller dictionaries into a large one's numbering. Each remembers where its names lie in the large one, so a
 * new commit costs a search only for the names of its new segments.
 */
final class DictionaryInsertion {
    private final Dictionary large;
    private final List<Dictionary> smaller;
    private final int[][] places;

    /** Each smaller dictionary's next name that the large one lacks. */
    private final int[] next;

    private final byte[][] heads;

    /** For each distinct name that the large one lacks, how many of its names come before. */
    private final IntArrayList insertions = new IntArrayList();

    DictionaryInsertion(Dictionary large, List<Dictionary> smaller) {
        this.large = large;
        this.smaller = smaller;
        places = smaller.stream().map(each -> each.placesIn(large)).toArray(int[][]::new);
        next = new int[places.length];
        heads = new byte[places.length][];
    }

    /** How each smaller dictionary maps into the union, and then the large one. */
    List<Renumbering> renumberings() {
        int[][] numbers = Stream.of(places).map(own -> new int[own.length]).toArray(int[][]::new);
        numberMissing(numbers);
        Renumbering ofLarge = renumberLarge();
        List<Renumbering> all = new ArrayList<>();
        for (int i = 0; i < places.length; i++) {
            numberShared(places[i], ofLarge, numbers[i]);
            all.add(new Renumbering(IntBuffer.wrap(numbers[i]), numbers[i].length));
        }
        all.add(ofLarge);
        return all;
    }

    /** Valid after {@link #renumberings}. */
    int size() {
        return Math.addExact(large.size(), insertions.size());
    }

    private void numberMissing(int[][] numbers) {
        IntHeapPriorityQueue queue = new IntHeapPriorityQueue((a, b) -> IdOrder.compare(heads[a], heads[b]));
        IntStream.range(0, places.length).filter(this::findMissing).forEach(queue::enqueue);
        byte[] last = null;
        while (!queue.isEmpty()) {
            int first = queue.firstInt();
            int before = ~places[first][next[first]];
            if (!Arrays.equals(last, heads[first])) {
                last = heads[first];
                insertions.add(before);
            }
            numbers[first][next[first]++] = before + insertions.size() - 1;
            if (findMissing(first)) {
                queue.changed();
            } else {
                queue.dequeueInt();
            }
        }
    }

    private boolean findMissing(int index) {
        int at = next[index];
        while (at < places[index].length && places[index][at] >= 0) {
            at++;
        }
        next[index] = at;
        if (at < places[index].length) {
            heads[index] = smaller.get(index).name(at);
        }
        return at < places[index].length;
    }

    private Renumbering renumberLarge() {
        if (insertions.isEmpty()) {
            return new Renumbering(null, large.size());
        }
        int[] numbers = new int[large.size()];
        for (int shift = 0, own = 0; shift <= insertions.size(); shift++) {
            for (int stop = shift < insertions.size() ? insertions.getInt(shift) : numbers.length; own < stop; own++) {
                numbers[own] = own + shift;
            }
        }
        return new Renumbering(IntBuffer.wrap(numbers), numbers.length);
    }

    private static void numberShared(int[] places, Renumbering ofLarge, int[] numbers) {
        for (int i = 0; i < places.length; i++) {
            if (places[i] >= 0) {
                numbers[i] = ofLarge.apply(places[i]);
            }
        }
    }
}
