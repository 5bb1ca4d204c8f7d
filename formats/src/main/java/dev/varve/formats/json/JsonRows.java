package dev.varve.formats.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.StringWriter;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a JSON Lines file, or of a file that holds one array of objects. */
public final class JsonRows implements RowSource {
    private static final Pattern LINES = Pattern.compile("\\s*\\{\\s*[\"'}]");
    private static final Pattern ARRAY = Pattern.compile("\\s*\\[\\s*[{\\]]");

    private final BoundedLineReader lines;
    private final @Nullable JsonParser array;

    public JsonRows(TextFile file) throws IOException {

        lines = new BoundedLineReader(file.reader());
        array = ARRAY.matcher(file.sample()).lookingAt() ? JsonValues.JSON.createParser(file.reader()) : null;
        if (array != null) {
            array.nextToken();
        }
    }

    public static boolean isJson(String sample) {
        String first =
                sample.lines().filter(line -> !isComment(line)).findFirst().orElse("");
        return LINES.matcher(first).lookingAt()
                || LINES.matcher(sample).lookingAt()
                || ARRAY.matcher(sample).lookingAt();
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        if (array != null) {
            return nextElement(array);
        }
        String line = lines.next();
        while (line != null && isComment(line)) {
            line = lines.next();
        }
        return line == null ? null : JsonValues.record(line, lines.number());
    }

    private @Nullable InputRecord nextElement(JsonParser parser) throws IOException {
        try {
            JsonToken token = parser.nextToken();
            if (token == JsonToken.END_ARRAY && parser.nextToken() != null) {
                throw BadInputException.of(
                        "more text follows the array, on line %d; give one array, or one object a line.", line(parser));
            }
            long line = parser.currentTokenLocation().getLineNr();
            return token == null || token == JsonToken.END_ARRAY ? null : JsonValues.record(element(parser), line);
        } catch (JsonProcessingException e) {
            throw BadInputException.of(e, "on line %d, %s; fix it.", line(parser), JsonValues.describe(e));
        }
    }

    /** The text of the parser's current value, on one line and with its numbers as they were written. */
    private static String element(JsonParser parser) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator copy = JsonValues.JSON.createGenerator(text)) {
            for (int depth = 0; ; parser.nextToken()) {
                JsonToken token = parser.currentToken();
                if (text.getBuffer().length() > BoundedLineReader.MAX_ROW_CHARS) {
                    throw BadInputException.of(
                            "the object on line %d has over %d characters; shorten it.",
                            line(parser), BoundedLineReader.MAX_ROW_CHARS);
                } else if (token.isNumeric()) {
                    copy.writeNumber(parser.getText());
                } else {
                    copy.copyCurrentEvent(parser);
                }
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (depth == 0) {
                    break;
                }
            }
        }
        return text.toString();
    }

    private static int line(JsonParser parser) {
        return parser.currentLocation().getLineNr();
    }

    /** Blank lines, comments and Markdown fences can be skipped, since no JSON value starts like them. */
    private static boolean isComment(String line) {
        return line.isBlank() || line.startsWith("#") || line.startsWith("//") || line.startsWith("```");
    }
}
