package dev.varve.formats.graph;

import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file that holds both vertices and edges. It is read once for each, edges first, since they set the earliest time. */
public interface GraphFile {
    /** Returns null if the text is in none of these formats. Otherwise it may read all of the text. */
    static @Nullable GraphFile scan(TextFile file, ReadOptions options, Consumer<Message> notes) throws IOException {
        if (XmlReader.isXml(file.sample())) {
            XmlReader xml = new XmlReader(file);
            XmlElement root = requireNonNull(xml.next(Set.of()));
            return switch (root.name()) {
                case "graphml" -> new GraphMlFile(xml, options, notes);
                case "gexf" -> new GexfFile(xml, options, notes);
                default ->
                    throw BadInputException.of(
                            "this is XML with the root %s; save it as GraphML, GEXF or CSV.", quote(root.name()));
            };
        } else if (GmlReader.isGml(file.sample())) {
            return new GmlFile(file, options, notes);
        }
        return PajekFile.isPajek(file.sample()) ? new PajekFile(file, options, notes) : null;
    }

    RowSource rows(TextFile file, boolean vertices) throws IOException;
}
