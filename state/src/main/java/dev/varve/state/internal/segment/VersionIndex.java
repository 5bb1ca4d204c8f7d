package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import java.util.List;
import java.util.function.Predicate;

/**
 * A segment's compact graph index: it maps a vertex and a time to the blocks that hold the vertex's versions up to
 * then. The adjacency matrix is cut into stripes of consecutive source vertices, and each stripe into blocks of
 * consecutive targets. A hub spans several stripes.
 */
record VersionIndex(List<Stripe> stripes) {
    /** A row of the grid. Its blocks are in order of their targets. */
    record Stripe(int firstSrc, int lastSrc, List<Block> blocks, int activities) {
        Stripe(int firstSrc, int lastSrc, List<Block> blocks) {
            this(firstSrc, lastSrc, blocks, activitiesOf(blocks));
        }

        static int activitiesOf(List<Block> blocks) {
            int count = 0;
            for (Block block : blocks) {
                count += block.activities();
            }
            return count;
        }

        static Stripe readFrom(ByteSource in) {
            int firstSrc = in.getCount();
            return new Stripe(firstSrc, firstSrc + in.getCount(), in.getList(Block::readFrom));
        }

        void writeTo(ByteSink out) {
            out.putUnsigned(firstSrc);
            out.putUnsigned(lastSrc - firstSrc);
            out.putList(blocks, Block::writeTo);
        }
    }

    /** A cell of the grid. Its targets are given by their places in the {@link TargetOrder}. */
    record Block(Frame frame, int activities, int firstDst, int lastDst, long firstTime, long lastTime) {
        static Block readFrom(ByteSource in) {
            Frame frame = Frame.readFrom(in);
            int activities = in.getCount();
            int firstDst = (int) in.getSigned();
            int lastDst = firstDst + in.getCount();
            long firstTime = in.getSigned();
            return new Block(frame, activities, firstDst, lastDst, firstTime, firstTime + in.getUnsigned());
        }

        void writeTo(ByteSink out) {
            frame.writeTo(out);
            out.putUnsigned(activities);
            out.putSigned(firstDst);
            out.putUnsigned(lastDst - firstDst);
            out.putSigned(firstTime);
            out.putUnsigned(lastTime - firstTime);
        }
    }

    static VersionIndex readFrom(ByteSource in) {
        return new VersionIndex(in.getList(Stripe::readFrom));
    }

    void writeTo(ByteSink out) {
        out.putList(stripes, Stripe::writeTo);
    }

    /** The stripes that may hold sources in {@code [from, to)}. */
    List<Stripe> stripesOf(int from, int to) {
        int first = firstThat(stripe -> stripe.lastSrc() >= from);
        return from >= to ? List.of() : stripes.subList(first, Math.max(first, firstThat(s -> s.firstSrc() >= to)));
    }

    private int firstThat(Predicate<Stripe> holds) {
        int low = 0;
        for (int high = stripes.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (holds.test(stripes.get(middle))) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
