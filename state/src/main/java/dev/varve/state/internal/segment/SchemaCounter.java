package dev.varve.state.internal.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.names.Dictionary;
import dev.varve.state.internal.segment.SchemaEntry.Kind;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.HashMap;
import java.util.Map;

/** Counts how many of a segment's activities have each label, each property with each type, and a weight. */
final class SchemaCounter {
    /** By the label's number, doubled and with 1 added for a vertex. The writer does not keep the labels' text. */
    private final Long2LongOpenHashMap labels = new Long2LongOpenHashMap();

    private final Object2LongOpenHashMap<SchemaEntry> properties = new Object2LongOpenHashMap<>();

    private long weights;
    private long contactsWithoutWeight;
    private long updatesWithWeight;

    /** @param weight NaN if there is none */
    void addActivity(int op, double weight) {
        if (op == Op.ADD_EDGE.ordinal()) {
            weights += Double.isNaN(weight) ? 0 : 1;
            contactsWithoutWeight += Double.isNaN(weight) ? 1 : 0;
        } else if (op == Op.UPDATE_EDGE.ordinal() && !Double.isNaN(weight)) {
            updatesWithWeight++;
        }
    }

    boolean hasWeights() {
        return weights + updatesWithWeight > 0;
    }

    boolean hasContactsWithoutWeight() {
        return contactsWithoutWeight > 0;
    }

    void addLabel(boolean ofEdge, int label, int activities) {
        if (label >= 0) {
            labels.addTo(2L * label + (ofEdge ? 0 : 1), activities);
        }
    }

    void addProperty(boolean ofEdge, String key, Object value) {
        properties.addTo(
                new SchemaEntry(ofEdge ? Kind.EDGE_PROPERTY : Kind.VERTEX_PROPERTY, key, SchemaEntry.typeOf(value)), 1);
    }

    /** Counts by reading all activities, since format 1 stores no counts. */
    static SchemaCounter scan(Segment segment) {
        SchemaCounter counter = new SchemaCounter();
        for (ActivityCursor cursor = Segments.of(segment).read(Region.ALL.andProperties()); cursor.next(); ) {
            boolean ofEdge = cursor.dst() >= 0;
            counter.addLabel(ofEdge, cursor.label(), 1);
            counter.addActivity(cursor.op().ordinal(), cursor.weight());
            cursor.properties().forEach((key, value) -> {
                if (value != null) {
                    counter.addProperty(ofEdge, key, value);
                }
            });
        }
        return counter;
    }

    /** The counts, without that of the empty label. */
    Map<SchemaEntry, Long> counts(Dictionary names) {
        Map<SchemaEntry, Long> counts = new HashMap<>(properties);
        for (long key : labels.keySet().toLongArray()) {
            String name = new String(names.name((int) (key / 2)), UTF_8);
            if (!name.isEmpty()) {
                counts.put(
                        new SchemaEntry(key % 2 == 0 ? Kind.EDGE_LABEL : Kind.VERTEX_LABEL, name, ""), labels.get(key));
            }
        }
        if (weights > 0) {
            counts.put(SchemaEntry.WEIGHTS, weights);
        }
        return counts;
    }

    static SchemaCounter readFrom(ByteSource frame) {
        ByteSource in = frame.getCompressed();
        SchemaCounter counter = new SchemaCounter();
        counter.weights = in.getUnsigned();
        for (int left = in.getCount(); left > 0; left--) {
            counter.labels.put(in.getUnsigned(), in.getUnsigned());
        }
        for (int left = in.getCount(); left > 0; left--) {
            Kind kind = in.getByte() == 1 ? Kind.EDGE_PROPERTY : Kind.VERTEX_PROPERTY;
            counter.properties.put(new SchemaEntry(kind, in.getText(), in.getText()), in.getUnsigned());
        }
        counter.contactsWithoutWeight = in.getUnsigned();
        counter.updatesWithWeight = in.getUnsigned();
        return counter;
    }

    ByteSink encode() {
        ByteSink out = new ByteSink();
        out.putUnsigned(weights);
        out.putList(labels.keySet().longStream().sorted().boxed().toList(), (key, sink) -> {
            sink.putUnsigned(key);
            sink.putUnsigned(labels.get(key.longValue()));
        });
        out.putList(properties.keySet().stream().sorted(SchemaEntry.ORDER).toList(), (entry, sink) -> {
            sink.putByte(entry.kind() == Kind.EDGE_PROPERTY ? 1 : 0);
            sink.putText(entry.name());
            sink.putText(entry.type());
            sink.putUnsigned(properties.getLong(entry));
        });
        out.putUnsigned(contactsWithoutWeight);
        out.putUnsigned(updatesWithWeight);
        ByteSink frame = new ByteSink();
        frame.putCompressed(out);
        return frame;
    }
}
