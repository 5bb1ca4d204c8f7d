package dev.varve.formats.check;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The smallest hashes of a column's distinct values: Broder's (1997) sketch for the resemblance of two sets. */
final class ValueSketch {
    private static final int SIZE = 512;

    private final NavigableSet<Long> hashes = new TreeSet<>();

    void add(String value) {
        long hash = Hashes.of(value) >>> 1;
        if ((hashes.size() < SIZE || hash < hashes.last()) && hashes.add(hash) && hashes.size() > SIZE) {
            hashes.pollLast();
        }
    }

    /** About how many distinct values there are. */
    double distinct() {
        return hashes.size() < SIZE ? hashes.size() : (SIZE - 1) * (0x1p63 / (double) hashes.last());
    }

    /** About which share of the values in either column are in both. */
    double similarity(ValueSketch other) {
        List<Long> union = Stream.concat(hashes.stream(), other.hashes.stream())
                .distinct()
                .sorted()
                .limit(SIZE)
                .toList();
        return (double) union.stream()
                        .filter(hash -> hashes.contains(hash) && other.hashes.contains(hash))
                        .count()
                / Math.max(1, union.size());
    }
}
