package dev.varve.formats.graph;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.schemas.BadInputException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Streams the elements of a document. It reads no DTD, and so neither expands entities nor opens other files. */
final class XmlReader {
    private static final Pattern START = Pattern.compile("\\s*<(\\?xml|!--|!DOCTYPE|(\\w+:)?(graphml|gexf)[\\s>])");
    /** What Varve's exports write for the characters that XML cannot hold, and for a backslash that would look like that. */
    private static final Pattern ESCAPE = Pattern.compile("\\\\u(00[01][0-9a-f]|fff[ef]|005c)");

    private static final int MAX_DEPTH = 2 * BoundedLineReader.MAX_DEPTH;
    /** More than the parser reads ahead. */
    private static final int SLACK = 1 << 16;

    private final XMLStreamReader xml;
    private long characters;
    private int depth;

    XmlReader(TextFile file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // These limits also count the likes of &amp;, of which a large graph has any number.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
        Reader bounded = new FilterReader(file.reader()) {
            @Override
            public int read(char[] into, int from, int maxCount) throws IOException {
                int count = super.read(into, from, maxCount);
                count(count);
                return count;
            }

            @Override
            public void close() {}
        };
        try {
            file.reader()
                    .skip(file.sample().length() - file.sample().stripLeading().length());
            xml = factory.createXMLStreamReader(bounded);
        } catch (XMLStreamException | MissingResourceException e) {
            throw invalid(e);
        }
    }

    static boolean isXml(String sample) {
        return START.matcher(sample).lookingAt();
    }

    /**
     * The next element that starts, or null at the end.
     *
     * @param whole the names of the elements to read with all that they hold
     */
    @Nullable
    XmlElement next(Set<String> whole) throws IOException {
        try {
            while (xml.hasNext()) {
                characters = 0;
                if (advance() == XMLStreamConstants.START_ELEMENT) {
                    return whole.contains(xml.getLocalName()) ? readWhole() : start();
                }
            }
            return null;
        } catch (XMLStreamException | MissingResourceException e) {
            throw invalid(e);
        }
    }

    private XmlElement readWhole() throws XMLStreamException {
        XmlElement element = start();
        for (int event = advance(); event != XMLStreamConstants.END_ELEMENT; event = advance()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                element.children().add(readWhole());
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                element.text().append(xml.getText());
            }
        }
        element.text()
                .replace(0, element.text().length(), unescaped(element.text().toString()));
        return element;
    }

    private XmlElement start() {
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            attributes.put(xml.getAttributeLocalName(i), unescaped(xml.getAttributeValue(i)));
        }
        return new XmlElement(
                xml.getLocalName(),
                xml.getLocation().getLineNumber(),
                attributes,
                new StringBuilder(0),
                new ArrayList<>(0));
    }

    private int advance() throws XMLStreamException {
        int event = xml.next();
        depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (depth > MAX_DEPTH) {
            throw BadInputException.of(
                    "on line %d, elements are nested over %d deep; flatten the graph.",
                    xml.getLocation().getLineNumber(), MAX_DEPTH);
        }
        return event;
    }

    private void count(int read) {
        characters += read;
        if (characters > BoundedLineReader.MAX_ROW_CHARS + SLACK) {
            throw BadInputException.of(
                    "an element has over %d characters; shorten it.", BoundedLineReader.MAX_ROW_CHARS);
        }
    }

    private static String unescaped(String text) {
        return text.indexOf('\\') < 0
                ? text
                : ESCAPE.matcher(text)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }

    /** The JDK's parser lacks the texts of a few errors, and then throws that it cannot find them. */
    private static BadInputException invalid(Exception failure) throws IOException {
        if (failure instanceof XMLStreamException e && e.getNestedException() instanceof IOException unreadable) {
            throw unreadable;
        }
        String line = failure instanceof XMLStreamException e && e.getLocation() != null
                ? "on line " + e.getLocation().getLineNumber() + ", "
                : "";
        String reason = String.valueOf(failure.getMessage())
                .replaceFirst("(?s).*Message: ", "")
                .replaceFirst("\\.?\\s*$", "");
        if (reason.contains(Integer.toHexString(TextFile.UNDECODABLE))) {
            return BadInputException.of(
                    failure,
                    "%sit holds bytes that are not in its encoding; name the right one, as in {charset=windows-1252}.",
                    line);
        }
        return BadInputException.of(
                failure, "%sit is not valid XML, or uses entities (%s); fix it.", line, quote(reason));
    }
}
