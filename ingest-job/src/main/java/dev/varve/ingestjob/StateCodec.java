package dev.varve.ingestjob;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.stream.StreamCommittable;
import dev.varve.state.internal.stream.StreamConflictException;
import java.util.function.Consumer;

/** Encodes activities for keyed state. Savepoints hold these bytes, so any change needs a new format byte. */
final class StateCodec {
    /** Format 2 may hold lists and labels of vertices, and its committables count skipped records. */
    private static final int FORMAT = 2;

    private static final int HAS_WEIGHT = 1 << 3;
    private static final int HAS_PROPERTIES = 1 << 4;
    private static final Op[] OPS = Op.values();

    /** An encoded activity with its vertex and its place in the topic. */
    record PendingActivity(String vertex, byte[] activity, int partition, long offset) {
        void appendTo(ByteSink bundle) {
            bundle.putText(vertex);
            bundle.putBytes(activity);
            bundle.putUnsigned(partition);
            bundle.putUnsigned(offset);
        }
    }

    private StateCodec() {}

    static byte[] encode(Activity activity) {
        ByteSink out = new ByteSink();
        Double weight = activity.weight();
        byte[] properties = PropertyCodec.encode(activity.properties());
        int extras = (weight == null ? 0 : HAS_WEIGHT) | (properties == null ? 0 : HAS_PROPERTIES);
        out.putByte(activity.op().ordinal() | extras);
        out.putSigned(activity.time());
        out.putSigned(activity.seq());
        out.putText(activity.src());
        out.putText(activity.dst());
        out.putText(activity.label());
        if (weight != null) {
            out.putDouble(weight);
        }
        if (properties != null) {
            out.putBytes(properties);
        }
        return out.toArray();
    }

    static Activity decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        int kind = in.getByte();
        long time = in.getSigned();
        long seq = in.getSigned();
        String src = in.getText();
        String dst = in.getText();
        String label = in.getText();
        Double weight = (kind & HAS_WEIGHT) == 0 ? null : in.getDouble();
        byte[] properties = (kind & HAS_PROPERTIES) == 0 ? null : in.getBytes();
        return new Activity(time, OPS[kind & 7], src, dst, label, weight, PropertyCodec.decode(properties), seq);
    }

    /** Starts a bundle: activities of one key group and one period. */
    static ByteSink newBundle() {
        ByteSink bundle = new ByteSink();
        bundle.putByte(FORMAT);
        return bundle;
    }

    static void forEach(byte[] bundle, Consumer<PendingActivity> receiver) {
        ByteSource in = new ByteSource(bundle);
        requireFormat(in);
        while (in.position() < bundle.length) {
            receiver.accept(new PendingActivity(in.getText(), in.getBytes(), in.getCount(), in.getUnsigned()));
        }
    }

    /** Prefixes operator state with the format byte. */
    static byte[] versioned(byte[] state) {
        ByteSink out = newBundle();
        out.putBytes(state);
        return out.toArray();
    }

    /** Reads operator state that holds a committable. */
    static StreamCommittable committable(byte[] state) {
        ByteSource in = new ByteSource(state);
        requireFormat(in);
        return StreamCommittable.decode(in.getBytes(), state[0]);
    }

    private static void requireFormat(ByteSource in) {
        if (in.getByte() > FORMAT) {
            throw new StreamConflictException(
                    "the checkpoint or savepoint is from a newer Varve; upgrade, or start without it.");
        }
    }
}
