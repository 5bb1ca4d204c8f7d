package dev.varve.formats.graph;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The edge list that NetworkX writes by default: two ids and a dictionary on each line. */
public final class NetworkXRows implements RowSource {
    private static final Pattern FIRST = Pattern.compile("[^{]+?([ \\t,;|])\\{(}|['\"].*})\\s*");

    private final BoundedLineReader lines;
    private final String delimiter;

    private NetworkXRows(TextFile file, String delimiter) {
        lines = new BoundedLineReader(file.reader());
        this.delimiter = delimiter;
    }

    /** Returns null if the text is no such list. */
    public static @Nullable RowSource open(TextFile file) {
        Matcher first = FIRST.matcher(file.sample()
                .lines()
                .filter(line -> !isComment(line))
                .findFirst()
                .orElse(""));
        boolean twoIds = first.matches()
                && first.group().substring(0, first.start(1)).split(Pattern.quote(first.group(1)), -1).length
                        <= (first.group(1).equals(" ") ? Integer.MAX_VALUE : 2);
        return twoIds ? new NetworkXRows(file, first.group(1)) : null;
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        String line = lines.next();
        while (line != null && isComment(line)) {
            line = lines.next();
        }
        if (line == null) {
            return null;
        }
        int start = line.indexOf(delimiter + "{");
        String[] ids = line.substring(0, Math.max(0, start)).strip().split(Pattern.quote(delimiter), -1);
        if (ids.length != 2) {
            return InputRecord.bad(
                    lines.number(),
                    line,
                    Message.of(
                            "it is not two ids and a dictionary; if ids have spaces, write the list with a tab as its delimiter."));
        }
        try {
            InputRecord record =
                    InputRecord.of(lines.number(), line, PythonLiteral.dictionary(line.substring(start + 1)));
            record.set(Role.SRC, ids[0]);
            record.set(Role.DST, ids[1]);
            record.set(Role.OP, "");
            return record;
        } catch (BadInputException e) {
            return InputRecord.bad(lines.number(), line, e.message());
        }
    }

    private static boolean isComment(String line) {
        return line.isBlank() || (line.startsWith("#") && !line.stripTrailing().endsWith("}"));
    }
}
