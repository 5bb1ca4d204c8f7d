package dev.varve.ingestjob;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.commit.StreamPosition;
import java.util.Collection;

/**
 * What one source task broadcasts to the keyed tasks just before each checkpoint. They all get the same reports, and so
 * seal the same snapshots in the same checkpoint.
 *
 * @param position the offsets that the task has read, the latest time that it has seen, and its watermark
 * @param quiet whether all of its partitions are idle or at their end
 * @param clock its wall clock
 * @param rejected the number of records rejected since its last report
 * @param skipped the same for records that stand for no activity
 */
record ReaderReport(int reader, StreamPosition position, boolean quiet, long clock, long rejected, long skipped) {
    /**
     * The position after these reports. The watermark is the minimum over the busy readers. Once all are quiet, it
     * moves to the end of the latest activity's period, as soon as the clock has passed that. It never passes the
     * clock, so a producer with a fast clock cannot make all others late.
     */
    static StreamPosition positionAfter(
            StreamPosition before, Collection<ReaderReport> reports, IngestSettings settings) {
        StreamPosition read = reports.stream().map(ReaderReport::position).reduce(before, StreamPosition::joinedWith);
        if (read.latest() == StreamPosition.NEVER || reports.isEmpty()) {
            return new StreamPosition(read.offsets(), read.latest(), before.watermark(), before.sealed());
        }
        long clock = settings.scale().isCalendar()
                ? reports.stream().mapToLong(ReaderReport::clock).min().orElseThrow()
                : Long.MAX_VALUE;
        long reached = reports.stream()
                .filter(report -> !report.quiet)
                .mapToLong(report -> report.position.watermark())
                .min()
                .orElse(settings.snapshotOf(read.latest()));
        long watermark = Math.max(before.watermark(), Math.min(reached, clock - settings.outOfOrder()));
        long sealed = StreamPosition.known(watermark).isEmpty()
                ? StreamPosition.NEVER
                : settings.period().floor(watermark, settings.scale());
        return new StreamPosition(read.offsets(), read.latest(), watermark, sealed);
    }

    static ReaderReport decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        return new ReaderReport(
                in.getCount(),
                StreamPosition.readFrom(in),
                in.getByte() == 1,
                in.getSigned(),
                in.getUnsigned(),
                in.getUnsigned());
    }

    byte[] encode() {
        ByteSink out = new ByteSink();
        out.putUnsigned(reader);
        position.writeTo(out);
        out.putByte(quiet ? 1 : 0);
        out.putSigned(clock);
        out.putUnsigned(rejected);
        out.putUnsigned(skipped);
        return out.toArray();
    }
}
