package dev.varve.state.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.IdOrder;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.io.IOException;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** The union of several dictionaries, numbered densely in {@link IdOrder}: a smaller number is a smaller id. */
public final class Names {
    private final List<Dictionary> dictionaries;
    private final List<Renumbering> renumberings;
    private final int size;

    /** Receives a union's names in order. */
    public interface Receiver {
        void accept(byte[] name) throws IOException;
    }

    private Names(List<Dictionary> dictionaries, List<Renumbering> renumberings, int size) {
        this.dictionaries = dictionaries;
        this.renumberings = renumberings;
        this.size = size;
    }

    public static Names of(List<Dictionary> dictionaries) throws IOException {
        if (dictionaries.size() == 1) {
            int size = dictionaries.get(0).size();
            return new Names(dictionaries, List.of(new Renumbering(null, size)), size);
        }
        return merge(dictionaries, IntBuffer::allocate, name -> {});
    }

    /** Unites dictionaries in one pass, in arrays that {@code memory} provides. */
    public static Names merge(List<Dictionary> dictionaries, IntFunction<IntBuffer> memory, Receiver receiver)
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
        return new Names(
                dictionaries,
                numbers.stream().map(own -> new Renumbering(own, own.limit())).toList(),
                size);
    }

    public int size() {
        return size;
    }

    /** How the dictionary at this index maps into the union. */
    public Renumbering renumbering(int index) {
        return renumberings.get(index);
    }

    public String name(int number) {
        for (int i = 0; i < dictionaries.size(); i++) {
            int own = renumberings.get(i).ceiling(number);
            if (own < dictionaries.get(i).size() && renumberings.get(i).apply(own) == number) {
                return new String(dictionaries.get(i).name(own), UTF_8);
            }
        }
        throw new IndexOutOfBoundsException(number);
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
}
