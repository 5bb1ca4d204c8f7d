package dev.varve.queries.continuous;

import dev.varve.formats.write.JsonCell;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A continuous query's rows for one snapshot.
 *
 * @param number counts the query's results and revisions from 1
 * @param commit the commit that the rows were computed from; 0 if an erasure has withdrawn them
 * @param revision how many times late data has changed the rows
 */
public record SnapshotResult(long number, long time, long commit, int revision, List<@Nullable Object[]> rows) {
    /** A relative tolerance, since sums round differently in batches of different sizes. */
    private static final double ROUNDING = 1e-9;

    /** Whether the rows were deleted by an erasure, and are yet to be computed again. */
    boolean isWithdrawn() {
        return commit == 0;
    }

    /**
     * Whether other rows are equivalent. Ties may come in any order, so rows are matched by their non-double cells.
     *
     * @param errorBound the maximum sum of the differences between their numbers
     */
    boolean agreesWith(List<@Nullable Object[]> others, double errorBound) {
        List<@Nullable Object[]> own = byKey(rows);
        List<@Nullable Object[]> theirs = byKey(others);
        double apart = own.size() == theirs.size() && !isWithdrawn() ? 0 : Double.POSITIVE_INFINITY;
        for (int row = 0; row < own.size() && apart <= errorBound; row++) {
            for (int column = 0; column < own.get(row).length; column++) {
                apart += distance(own.get(row)[column], theirs.get(row)[column]);
            }
        }
        return apart <= errorBound;
    }

    static SnapshotResult readFrom(ByteSource in) {
        return new SnapshotResult(
                in.getUnsigned(), in.getSigned(), in.getUnsigned(), in.getCount(), in.getList(SnapshotResult::readRow));
    }

    void writeTo(ByteSink out) {
        out.putUnsigned(number);
        out.putSigned(time);
        out.putUnsigned(commit);
        out.putUnsigned(revision);
        out.putList(rows, (row, sink) -> {
            sink.putUnsigned(row.length);
            Arrays.stream(row).forEach(cell -> writeCell(cell, sink));
        });
    }

    private static List<@Nullable Object[]> byKey(List<@Nullable Object[]> rows) {
        return rows.stream()
                .map(row -> Map.entry(key(row), row))
                .sorted(Map.Entry.comparingByKey())
                .<@Nullable Object[]>map(Map.Entry::getValue)
                .toList();
    }

    private static String key(@Nullable Object[] row) {
        return Arrays.stream(row)
                .filter(cell -> !(cell instanceof Double))
                .toList()
                .toString();
    }

    private static double distance(@Nullable Object one, @Nullable Object other) {
        if (one instanceof Double a && other instanceof Double b) {
            return Math.abs(a - b) <= ROUNDING * Math.abs(a) ? 0 : Math.abs(a - b);
        }
        return Objects.equals(one, other) ? 0 : Double.POSITIVE_INFINITY;
    }

    private static @Nullable Object[] readRow(ByteSource in) {
        @Nullable Object[] row = new Object[in.getCount()];
        for (int i = 0; i < row.length; i++) {
            row[i] = switch (in.getByte()) {
                case 's' -> in.getText();
                case 'l' -> (Object) in.getSigned();
                case 'd' -> (Object) in.getDouble();
                case 'j' -> new JsonCell(in.getText());
                case 't' -> true;
                case 'f' -> false;
                default -> null;
            };
        }
        return row;
    }

    private static void writeCell(@Nullable Object cell, ByteSink out) {
        if (cell instanceof Long whole) {
            out.putByte('l');
            out.putSigned(whole);
        } else if (cell instanceof Double number) {
            out.putByte('d');
            out.putDouble(number);
        } else if (cell == null || cell instanceof Boolean) {
            out.putByte(cell == null ? 'n' : cell.equals(true) ? 't' : 'f');
        } else {
            out.putByte(cell instanceof JsonCell ? 'j' : 's');
            out.putText(cell.toString());
        }
    }
}
