package dev.varve.ingestjob;

import dev.varve.state.codec.ByteSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Activities that have arrived since state was last touched, gathered by vertex and by the snapshot that first sees them. */
final class Bundles {
    /** A map's entry, the vertex's id and a small sink. */
    private static final int BYTES_FOR_EACH_BUNDLE = 240;

    private final Map<String, NavigableMap<Long, ByteSink>> byVertex = new HashMap<>();
    private long bytes;

    void add(String vertex, long asOf, byte[] activity, int partition, long offset) {
        NavigableMap<Long, ByteSink> periods = byVertex.computeIfAbsent(vertex, same -> new TreeMap<>());
        ByteSink bundle = periods.get(asOf);
        if (bundle == null) {
            bundle = StateCodec.newBundle();
            periods.put(asOf, bundle);
            bytes += BYTES_FOR_EACH_BUNDLE + vertex.length();
        }
        StateCodec.append(bundle, activity, partition, offset);
        bytes += activity.length + 16L;
    }

    /** About how much heap they take. */
    long bytes() {
        return bytes;
    }

    /** Takes out a vertex's bundles for snapshots up to a time. */
    NavigableMap<Long, List<byte[]>> take(String vertex, long upTo) {
        NavigableMap<Long, List<byte[]>> taken = new TreeMap<>();
        NavigableMap<Long, ByteSink> periods = byVertex.get(vertex);
        while (periods != null && !periods.isEmpty() && periods.firstKey() <= upTo) {
            Map.Entry<Long, ByteSink> first = periods.pollFirstEntry();
            taken.put(first.getKey(), new ArrayList<>(List.of(first.getValue().toArray())));
        }
        return taken;
    }

    Set<String> vertices() {
        return byVertex.keySet();
    }
}
