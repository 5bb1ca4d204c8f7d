package dev.varve.ingestjob;

import dev.varve.ingestjob.StateCodec.PendingActivity;
import dev.varve.state.internal.codec.ByteSink;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Activities that are not yet in keyed state, bundled by key group and by the first snapshot that sees them. */
final class ActivityBuffer {
    /** A map's entry and a small sink. */
    private static final int BYTES_PER_BUNDLE = 160;

    private final Int2ObjectOpenHashMap<NavigableMap<Long, ByteSink>> byGroup = new Int2ObjectOpenHashMap<>();
    private long bytes;

    void add(int keyGroup, long asOf, PendingActivity pending) {
        NavigableMap<Long, ByteSink> periods = byGroup.computeIfAbsent(keyGroup, same -> new TreeMap<>());
        ByteSink bundle = periods.get(asOf);
        if (bundle == null) {
            bundle = StateCodec.newBundle();
            periods.put(asOf, bundle);
            bytes += BYTES_PER_BUNDLE;
        }
        int before = bundle.size();
        pending.appendTo(bundle);
        bytes += (bundle.size() - before) * 3L / 2;
    }

    /** The approximate heap size. */
    long bytes() {
        return bytes;
    }

    /** Removes and returns a key group's bundles for snapshots up to a time. */
    NavigableMap<Long, List<byte[]>> take(int keyGroup, long upTo) {
        NavigableMap<Long, List<byte[]>> taken = new TreeMap<>();
        NavigableMap<Long, ByteSink> periods = byGroup.get(keyGroup);
        while (periods != null && !periods.isEmpty() && periods.firstKey() <= upTo) {
            Map.Entry<Long, ByteSink> first = periods.pollFirstEntry();
            taken.put(first.getKey(), new ArrayList<>(List.of(first.getValue().toArray())));
        }
        return taken;
    }

    int[] keyGroups() {
        return byGroup.keySet().toIntArray();
    }
}
