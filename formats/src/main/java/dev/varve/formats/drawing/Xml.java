package dev.varve.formats.drawing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes XML with one element a line. */
final class Xml {
    /** Characters that XML forbids or that a parser turns into spaces in an attribute, and literal escapes. */
    private static final Pattern UNWRITABLE = Pattern.compile("[\\x00-\\x1f\\ufffe\\uffff]|\\\\(?=u[0-9a-f]{4})");

    private final XMLStreamWriter out;

    /** Writes a document's elements. */
    interface Content {
        void write(Xml xml) throws XMLStreamException;
    }

    private Xml(XMLStreamWriter out) {
        this.out = out;
    }

    static void write(Writer text, Content content) {
        try {
            XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            out.writeStartDocument("UTF-8", "1.0");
            content.write(new Xml(out));
            out.writeCharacters("\n");
            out.flush();
        } catch (XMLStreamException e) {
            throw new UncheckedIOException(new IOException(e.getMessage(), e));
        }
    }

    /** @param attributes names and values in turn */
    void open(String name, Object... attributes) throws XMLStreamException {
        out.writeCharacters("\n");
        out.writeStartElement(name);
        attributes(attributes);
    }

    /** Adds attributes to the element that was just opened. */
    void attributes(Object... attributes) throws XMLStreamException {
        for (int i = 0; i < attributes.length; i += 2) {
            out.writeAttribute(attributes[i].toString(), escape(attributes[i + 1]));
        }
    }

    void close() throws XMLStreamException {
        out.writeEndElement();
    }

    void leaf(String name, Object text, Object... attributes) throws XMLStreamException {
        open(name, attributes);
        out.writeCharacters(escape(text));
        close();
    }

    /** Escapes unwritable characters as Java does, so that different ids stay different. */
    private static String escape(Object value) {
        Matcher matcher = UNWRITABLE.matcher(value.toString());
        return matcher.replaceAll(
                found -> "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }
}
