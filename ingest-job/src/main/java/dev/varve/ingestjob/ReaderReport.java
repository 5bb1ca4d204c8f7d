package dev.varve.ingestjob;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.commit.StreamPosition;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/**
 * What one source task broadcasts to the keyed tasks just before each checkpoint. They all get the same reports, and so
 * seal the same snapshots in the same checkpoint.
 *
 * @param finished whether the task's input has ended
 * @param clock its wall clock
 * @param rejected the number of records rejected since its last report
 * @param skipped the same for records that stand for no activity
 */
record ReaderReport(int reader, List<Partition> partitions, boolean finished, long clock, long rejected, long skipped) {
    enum Status {
        BUSY,
        IDLE,
        ENDED
    }

    /**
     * @param next the next offset to read
     * @param latest the latest time that the task has seen in it
     * @param latestBefore the same at the task's previous report
     */
    record Partition(int number, long next, long latest, long latestBefore, Status status) {
        private static Partition readFrom(ByteSource in) {
            return new Partition(
                    in.getCount(), in.getUnsigned(), in.getSigned(), in.getSigned(), Status.values()[in.getByte()]);
        }

        private void writeTo(ByteSink out) {
            out.putUnsigned(number);
            out.putUnsigned(next);
            out.putSigned(latest);
            out.putSigned(latestBefore);
            out.putByte(status.ordinal());
        }
    }

    /** The position after these reports. The watermark never passes the clock, so a producer with a fast clock cannot make all others late. */
    static StreamPosition positionAfter(
            StreamPosition before, Collection<ReaderReport> reports, IngestSettings settings) {
        List<Partition> all =
                reports.stream().flatMap(report -> report.partitions.stream()).toList();
        Map<Integer, Long> offsets = all.stream().collect(Collectors.toMap(Partition::number, Partition::next));
        long latest = all.stream().mapToLong(Partition::latest).reduce(before.latest(), Math::max);
        boolean finished = reports.stream().allMatch(ReaderReport::finished);
        long watermark = before.watermark();
        // A partition that no task has started yet holds the watermark back.
        if (!reports.isEmpty()
                && (finished || offsets.keySet().containsAll(before.offsets().keySet()))) {
            long clock = settings.scale().isCalendar()
                    ? reports.stream().mapToLong(ReaderReport::clock).min().orElseThrow()
                    : Long.MAX_VALUE;
            long reached = reached(finished ? List.of() : all, before.latest(), latest, settings);
            watermark = Math.max(watermark, Math.min(reached, clock - settings.outOfOrder()));
        }
        long sealed = StreamPosition.known(watermark).isEmpty()
                ? StreamPosition.NEVER
                : settings.period().floor(watermark, settings.scale());
        return before.joinedWith(new StreamPosition(offsets, latest, watermark, sealed));
    }

    /**
     * The lowest watermark of the busy partitions, or without any, the end of the latest activity's period. A partition was
     * found idle at some moment of this checkpoint, so it is known to have nothing only beside what was read before the last.
     */
    private static long reached(List<Partition> all, long latestBefore, long latest, IngestSettings settings) {
        boolean anyIdle = all.stream().anyMatch(partition -> partition.status == Status.IDLE);
        OptionalLong slowest = all.stream()
                .filter(partition -> partition.status == Status.BUSY)
                .mapToLong(partition -> anyIdle ? partition.latestBefore : partition.latest)
                .min();
        long time = slowest.orElse(anyIdle ? latestBefore : latest);
        return time == StreamPosition.NEVER
                ? time
                : slowest.isPresent() ? time - settings.outOfOrder() - 1 : settings.snapshotOf(time);
    }

    static ReaderReport decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        return new ReaderReport(
                in.getCount(),
                in.getList(Partition::readFrom),
                in.getByte() == 1,
                in.getSigned(),
                in.getUnsigned(),
                in.getUnsigned());
    }

    byte[] encode() {
        ByteSink out = new ByteSink();
        out.putUnsigned(reader);
        out.putList(partitions, Partition::writeTo);
        out.putByte(finished ? 1 : 0);
        out.putSigned(clock);
        out.putUnsigned(rejected);
        out.putUnsigned(skipped);
        return out.toArray();
    }
}
