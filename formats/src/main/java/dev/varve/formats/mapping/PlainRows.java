package dev.varve.formats.mapping;

import dev.varve.schemas.Decimals;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a table that hold nothing but two ends, a time, a weight, an operation and a label. They are kept
 * in columns, which pass from one thread to another far faster than records. Any row can still be had as a record, and
 * one that turns out to have a problem is read that way.
 */
public final class PlainRows {
    /** The roles that a plain row may have, in the order of its texts. */
    public static final List<Role> ROLES = List.of(Role.SRC, Role.DST, Role.TIME, Role.WEIGHT, Role.OP, Role.LABEL);

    private static final int TEXTS = 6;
    private static final int SRC = 0;
    private static final int DST = 1;
    private static final int TIME = 2;
    private static final int WEIGHT = 3;
    private static final int OP = 4;
    private static final int LABEL = 5;

    private static final int CAPACITY = 1 << 10;
    private static final int MAX_CHARS = 1 << 16;

    private final CellValues values;
    private final Decoder decoder;
    private final long[] lines = new long[CAPACITY];
    private final int[] starts = new int[TEXTS * CAPACITY + 1];

    /** Negative where the time is not a whole number. */
    private final long[] times = new long[CAPACITY];

    /** NaN where there is none. */
    private final double[] weights = new double[CAPACITY];

    private char[] chars = new char[40 * CAPACITY];
    private int size;

    // The last texts that were asked for, since most rows repeat them.
    private String op = "";
    private String label = "";

    /** Makes the record that a row would have been, had it not been plain. */
    @FunctionalInterface
    public interface Decoder {
        InputRecord record(long line, Function<Role, String> cells);
    }

    public PlainRows(CellValues values, Decoder decoder) {
        this.values = values;
        this.decoder = decoder;
    }

    public int size() {
        return size;
    }

    public boolean isFull() {
        return size == CAPACITY || starts[TEXTS * size] >= MAX_CHARS;
    }

    /**
     * Adds a row, unless its time or its weight is not a plain one.
     *
     * @param columns the cell of each of the {@link #ROLES}, or -1
     */
    public boolean add(long line, List<String> cells, int[] columns) {
        String time = columns[TIME] < 0 ? "" : values.plain(cells.get(columns[TIME]));
        String weight = columns[WEIGHT] < 0 ? "" : values.plain(cells.get(columns[WEIGHT]));
        long whole = time.isEmpty() || time.charAt(0) == '0' ? -1 : Decimals.wholeNumber(time);
        BigDecimal number = Decimals.parse(weight);
        if ((number == null && !weight.isEmpty())
                || (whole < 0 && (SpecialTimes.isZero(time) || Timesets.isOne(time)))) {
            return false;
        }
        lines[size] = line;
        times[size] = whole;
        weights[size] = number == null ? Double.NaN : number.doubleValue();
        for (int field = 0; field < TEXTS; field++) {
            put(field, columns[field] < 0 ? "" : cells.get(columns[field]));
        }
        size++;
        return true;
    }

    public InputRecord record(int row) {
        return decoder.record(lines[row], role -> text(row, ROLES.indexOf(role)));
    }

    public boolean hasOp(int row) {
        return starts[TEXTS * row + OP + 1] > starts[TEXTS * row + OP];
    }

    String src(int row) {
        return text(row, SRC);
    }

    String dst(int row) {
        return text(row, DST);
    }

    long time(int row, TimeParser parser) {
        return times[row] < 0 ? parser.read(values.plain(text(row, TIME))) : parser.read(times[row]);
    }

    @Nullable
    Double weight(int row) {
        return Double.isNaN(weights[row]) ? null : weights[row];
    }

    String op(int row) {
        op = textLike(op, row, OP);
        return op;
    }

    String label(int row) {
        label = textLike(label, row, LABEL);
        return label;
    }

    private void put(int field, String text) {
        int start = starts[TEXTS * size + field];
        if (start + text.length() > chars.length) {
            chars = Arrays.copyOf(chars, 2 * (start + text.length()));
        }
        text.getChars(0, text.length(), chars, start);
        starts[TEXTS * size + field + 1] = start + text.length();
    }

    private String text(int row, int field) {
        int start = starts[TEXTS * row + field];
        return new String(chars, start, starts[TEXTS * row + field + 1] - start);
    }

    private String textLike(String last, int row, int field) {
        int start = starts[TEXTS * row + field];
        boolean same = starts[TEXTS * row + field + 1] - start == last.length();
        for (int i = 0; same && i < last.length(); i++) {
            same = chars[start + i] == last.charAt(i);
        }
        return same ? last : text(row, field);
    }
}
