package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What one commit adds to a sealed snapshot. Late activities make further entries for the same time.
 *
 * @param commit 0 until it is committed
 * @param changedVertices how many vertices got their first change of the period
 */
public record Seal(long time, long commit, long activities, long changedVertices) {
    public static final ChainedList.Kind<Seal> CHAIN = new ChainedList.Kind<>(
            "seals", "VSEA", 64, (in, formatVersion) -> readFrom(in), Seal::writeTo, seal -> false);

    /** One entry for each time, in order of time, with the earliest commit. */
    public static List<Seal> summed(Stream<Seal> seals) {
        Map<Long, Seal> byTime = new TreeMap<>();
        seals.forEach(seal -> byTime.merge(seal.time, seal, Seal::plus));
        return List.copyOf(byTime.values());
    }

    public Seal plus(Seal other) {
        long first = Math.min(commit, other.commit);
        return new Seal(time, first, activities + other.activities, changedVertices + other.changedVertices);
    }

    public Seal inCommit(long number) {
        return new Seal(time, number, activities, changedVertices);
    }

    public static Seal readFrom(ByteSource in) {
        return new Seal(in.getSigned(), in.getUnsigned(), in.getUnsigned(), in.getUnsigned());
    }

    public void writeTo(ByteSink out) {
        out.putSigned(time);
        out.putUnsigned(commit);
        out.putUnsigned(activities);
        out.putUnsigned(changedVertices);
    }
}
