package dev.varve.formats.mapping;

import dev.varve.formats.input.Spool;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Holds back the removals that end intervals, and at the end lets only those through that no other interval of the same
 * edge or vertex outlasts. Many intervals are spilled to temporary files, by the hash of their edge.
 */
public final class IntervalUnion implements Closeable {
    private static final int FILES = 127;
    private static final long OPEN = Long.MAX_VALUE;
    private static final int BYTES_PER_ENTRY = 200;
    /** Among the intervals that start together, the first is one that lasts, with the least seq. */
    private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::key)
            .thenComparingLong(Entry::start)
            .thenComparing(entry -> entry.end == entry.start)
            .thenComparingLong(Entry::startSeq);

    private final long maxBytes;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private final long[] counts = new long[FILES];
    private long bytes;

    /** An edge, or a vertex with an empty {@code dst}. */
    private record Key(String src, String dst, String label) implements Comparable<Key> {
        private static final Comparator<Key> ORDER =
                Comparator.comparing(Key::src).thenComparing(Key::dst).thenComparing(Key::label);

        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    private record Entry(Key key, long start, long startSeq, long end, long endSeq) {}

    public IntervalUnion() {
        this(Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16));
    }

    /** @param maxBytes about how much heap to use */
    IntervalUnion(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    public void add(MappedRecord.Interval interval, boolean directed) {
        Activity added = interval.addition();
        Activity removal = interval.removal();
        boolean swapped = !directed && added.op().isEdge() && added.src().compareTo(added.dst()) > 0;
        Key key = new Key(
                swapped ? added.dst() : added.src(),
                swapped ? added.src() : added.dst(),
                added.op().isEdge() ? added.label() : "");
        entries.add(new Entry(
                key,
                added.time(),
                added.seq(),
                removal == null ? OPEN : removal.time(),
                removal == null ? 0 : removal.seq()));
        bytes += BYTES_PER_ENTRY + 2L * (key.src.length() + key.dst.length() + key.label.length());
        if (bytes > maxBytes) {
            spill();
        }
    }

    /** Emits the removals that remain, and returns how many were dropped. */
    public long finish(Consumer<Activity> removals) {
        if (files.isEmpty()) {
            return sweep(removals);
        }
        spill();
        long dropped = 0;
        for (int file = 0; file < FILES; file++) {
            try (DataInputStream in =
                    new DataInputStream(new BufferedInputStream(Files.newInputStream(files.get(file))))) {
                for (long i = 0; i < counts[file]; i++) {
                    entries.add(new Entry(
                            new Key(in.readUTF(), in.readUTF(), in.readUTF()),
                            in.readLong(),
                            in.readLong(),
                            in.readLong(),
                            in.readLong()));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            dropped += sweep(removals);
        }
        return dropped;
    }

    @Override
    public void close() {
        files.forEach(file -> file.toFile().delete());
    }

    private long sweep(Consumer<Activity> removals) {
        entries.sort(ORDER);
        long dropped = 0;
        for (int from = 0, to = 0; from < entries.size(); from = to) {
            while (to < entries.size() && entries.get(to).key.equals(entries.get(from).key)) {
                to++;
            }
            dropped += sweep(entries.subList(from, to), removals);
        }
        entries.clear();
        return dropped;
    }

    private static long sweep(List<Entry> ofOneKey, Consumer<Activity> removals) {
        List<Entry> ending = ofOneKey.stream()
                .filter(entry -> entry.end != OPEN)
                .sorted(Comparator.comparingLong(Entry::end))
                .toList();
        long dropped = 0;
        long reach = Long.MIN_VALUE;
        int next = 0;
        for (Entry entry : ending) {
            while (next < ofOneKey.size() && ofOneKey.get(next).start < entry.end) {
                reach = Math.max(reach, ofOneKey.get(next++).end);
            }
            Entry touching = next < ofOneKey.size() ? ofOneKey.get(next) : null;
            if (reach > entry.end
                    || (touching != null
                            && touching.start == entry.end
                            && touching.end > entry.end
                            && touching.startSeq <= entry.endSeq)) {
                dropped++;
            } else {
                Key key = entry.key;
                Op op = key.dst.isEmpty() ? Op.REMOVE_VERTEX : Op.REMOVE_EDGE;
                removals.accept(new Activity(entry.end, op, key.src, key.dst, key.label, null, Map.of(), entry.endSeq));
            }
        }
        return dropped;
    }

    private void spill() {
        Map<Integer, List<Entry>> byFile =
                entries.stream().collect(Collectors.groupingBy(entry -> Math.floorMod(entry.key.hashCode(), FILES)));
        try {
            while (files.size() < FILES) {
                files.add(Spool.temporaryFile());
            }
            for (Map.Entry<Integer, List<Entry>> part : byFile.entrySet()) {
                append(part.getValue(), files.get(part.getKey()));
                counts[part.getKey()] += part.getValue().size();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        entries.clear();
        bytes = 0;
    }

    private static void append(List<Entry> part, Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND)))) {
            for (Entry entry : part) {
                for (String text : List.of(entry.key.src, entry.key.dst, entry.key.label)) {
                    out.writeUTF(text);
                }
                for (long number : new long[] {entry.start, entry.startSeq, entry.end, entry.endSeq}) {
                    out.writeLong(number);
                }
            }
        }
    }
}
