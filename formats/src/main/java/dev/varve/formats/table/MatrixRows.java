package dev.varve.formats.table;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import java.io.IOException;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a KONECT or Matrix Market file, whose first line says what they mean. */
public final class MatrixRows implements RowSource {
    private static final Pattern KONECT = Pattern.compile(
            "% *(sym|asym|bip)[ \t]+(unweighted|positive|(?:multi)?(?:posweighted|signed|weighted)|dynamic)\\s");
    private static final Pattern MATRIX =
            Pattern.compile("(?i)%%? ?MatrixMarket[ \t]+matrix[ \t]+(\\S+)[ \t]+(\\S+)[ \t]+(\\S+)");

    /** Every row of a matrix becomes a vertex, so a larger declared size is refused unless it has entries to match. */
    private static final long MAX_ISOLATED_VERTICES = 10_000_000;

    private final CellReader reader;
    private final boolean undirected;
    private final boolean dynamic;
    private final @Nullable Size size;
    private final boolean bipartite;
    private final BitSet[] seen = {new BitSet(), new BitSet()};
    private long entries;
    private int side;
    private int vertex;

    private record Size(int rows, int columns, long entries, int width) {}

    public MatrixRows(TextFile file, Consumer<Message> notes) throws IOException {
        reader = new WhitespaceCellReader(file.reader());
        Matcher konect = KONECT.matcher(file.sample() + "\n");
        Matcher matrix = MATRIX.matcher(file.sample().toLowerCase(Locale.ROOT));
        if (konect.lookingAt()) {
            size = null;
            bipartite = konect.group(1).equals("bip");
            undirected = !konect.group(1).equals("asym");
            dynamic = konect.group(2).equals("dynamic");
            String third = dynamic ? "+1 to add or -1 to remove" : "weight";
            notes.accept(Message.of("KONECT's columns src, dst, %s, time", third));
        } else if (matrix.lookingAt()
                && (matrix.group(1) + " " + matrix.group(2) + " " + matrix.group(3))
                        .matches("coordinate (real|double|integer|pattern) (general|symmetric)")) {
            size = size(reader.nextData(TextRow::marked), matrix.group(2).equals("pattern") ? 2 : 3);
            bipartite = size.rows != size.columns;
            undirected = matrix.group(3).equals("symmetric");
            dynamic = false;
            notes.accept(Message.of("Matrix Market's columns src, dst%s", size.width == 2 ? "" : ", weight"));
        } else {
            throw new BadInputException(
                    "only a real, integer or pattern matrix in coordinate form, general or symmetric, is a graph; save it as one.");
        }
        if (bipartite) {
            notes.accept(Message.of("the two sides are numbered separately, so their ids start with left: and right:"));
        }
    }

    public static boolean isDeclared(String sample) {
        return KONECT.matcher(sample + "\n").lookingAt()
                || MATRIX.matcher(sample).lookingAt();
    }

    @Override
    public boolean isUndirected() {
        return undirected;
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        TextRow cells = reader.nextData(TextRow::marked);
        if (cells == null) {
            return size == null ? null : isolatedVertex(size);
        }
        entries++;
        InputRecord row = new InputRecord(cells.line(), cells);
        row.undirected = undirected;
        row.set(Role.SRC, id(0, cells.get(0)));
        row.set(Role.DST, id(1, cells.get(1)));
        row.set(Role.TIME, cells.get(3));
        if (size == null ? cells.size() < 2 || cells.size() > 4 : cells.size() != size.width) {
            row.problem =
                    Message.of("it has %s cells, which does not fit the file's first line; fix the row.", cells.size());
        } else if (size != null
                && !(mark(0, cells.get(0), size.rows) && mark(bipartite ? 1 : 0, cells.get(1), size.columns))) {
            row.problem =
                    Message.of("the entry lies outside the matrix of %s by %s; fix the row.", size.rows, size.columns);
        } else if (!dynamic) {
            row.set(Role.WEIGHT, cells.get(2));
        } else if (cells.get(2).matches("[-+]?1")) {
            row.set(Role.OP, (cells.get(2).startsWith("-") ? Op.REMOVE_EDGE : Op.ADD_EDGE).toString());
        } else {
            row.problem = Message.of("in a dynamic network the third cell is +1 or -1; fix the row.");
        }
        return row;
    }

    /** The vertex for the next matrix row or column that has no entry. */
    private @Nullable InputRecord isolatedVertex(Size declared) {
        if (entries != declared.entries) {
            throw new BadInputException("the matrix declares " + declared.entries + " entries and has " + entries
                    + "; check that the file is whole.");
        }
        for (; side < (bipartite ? 2 : 1); side++, vertex = 0) {
            vertex = seen[side].nextClearBit(vertex + 1);
            if (vertex <= (side == 0 ? declared.rows : declared.columns)) {
                InputRecord row = new InputRecord(0, "");
                row.set(Role.OP, Op.ADD_VERTEX.toString());
                row.set(Role.SRC, id(side, Integer.toString(vertex)));
                return row;
            }
        }
        return null;
    }

    private boolean mark(int ofSide, String cell, int max) {
        long index = cell.matches("[1-9]\\d{0,9}") ? Long.parseLong(cell) : Long.MAX_VALUE;
        if (index <= max) {
            seen[ofSide].set((int) index);
        }
        return index <= max;
    }

    private String id(int ofSide, String number) {
        return !bipartite || number.isEmpty() ? number : (ofSide == 0 ? "left:" : "right:") + number;
    }

    private static Size size(@Nullable TextRow cells, int width) {
        if (cells == null || !String.join(" ", cells.values()).matches("\\d{1,9} \\d{1,9} \\d{1,17}")) {
            throw new BadInputException(
                    "the matrix's first row must give the numbers of rows, columns and entries; fix it.");
        }
        Size size = new Size(
                Integer.parseInt(cells.get(0)), Integer.parseInt(cells.get(1)), Long.parseLong(cells.get(2)), width);
        if (Math.max(size.rows, size.columns) > MAX_ISOLATED_VERTICES + 2 * size.entries) {
            throw new BadInputException(
                    "nearly all of the matrix's rows are empty; to read only the entries, remove the first line and the row of sizes.");
        }
        return size;
    }
}
