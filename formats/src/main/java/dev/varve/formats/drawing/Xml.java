package dev.varve.formats.drawing;

import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes XML with one element a line. */
record Xml(XMLStreamWriter out) {
    /**
     * What XML forbids or an attribute turns into spaces, and literal escapes, so that different ids stay different.
     */
    private static final Pattern UNWRITABLE = Pattern.compile("[\\x00-\\x1f\\ufffe\\uffff]|\\\\(?=u[0-9a-f]{4})");

    /** Writes a document's elements. Those that it leaves open are closed afterwards. */
    interface Content {
        void write(Xml xml) throws XMLStreamException;
    }

    static void write(Writer text, Content content) {
        try {
            XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            out.writeStartDocument("UTF-8", "1.0");
            content.write(new Xml(out));
            out.writeEndDocument();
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
            out.writeAttribute(attributes[i].toString(), Message.escape(attributes[i + 1].toString(), UNWRITABLE));
        }
    }

    void close() throws XMLStreamException {
        out.writeEndElement();
    }

    void leaf(String name, Object text, Object... attributes) throws XMLStreamException {
        open(name, attributes);
        out.writeCharacters(Message.escape(text.toString(), UNWRITABLE));
        close();
    }
}
