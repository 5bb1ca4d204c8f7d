package dev.varve.formats.graph;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A GML file. Its graph is undirected unless it says {@code directed 1}. */
final class GmlFile implements GraphFile {
    private final NodeNames names;
    private boolean directed;

    GmlFile(TextFile file, ReadOptions options, Consumer<Message> notes) throws IOException {
        names = new NodeNames(options, "label");
        GmlReader gml = new GmlReader(file);
        for (GmlReader.Entry entry = gml.next(); entry != null; entry = gml.next()) {
            if (entry.key().equals("directed")) {
                directed = WrittenNumber.textOf(entry.value()).matches("1|true");
            } else if (entry.key().equals("node")) {
                Map<String, @Nullable Object> fields = fields(entry);
                names.add(WrittenNumber.textOf(fields.get("id")), fields);
            }
        }
        names.finish(notes);
    }

    @Override
    public RowSource rows(TextFile file, boolean vertices) throws IOException {
        GmlReader gml = new GmlReader(file);
        return new QueuedRows(null, records -> {
            GmlReader.Entry entry = gml.next();
            if (entry != null && entry.key().equals(vertices ? "node" : "edge")) {
                records.accept(Stream.of(record(entry, vertices)));
            }
            return entry != null;
        });
    }

    private InputRecord record(GmlReader.Entry entry, boolean vertex) {
        Map<String, @Nullable Object> fields = fields(entry);
        fields.keySet().removeAll(List.of("graphics", "LabelGraphics"));
        String id = WrittenNumber.textOf(fields.remove(vertex ? "id" : "source"));
        return vertex
                ? GraphRecords.node(entry.line(), names.of(id), names.others(id, fields))
                : names.edge(entry.line(), id, WrittenNumber.textOf(fields.remove("target")), !directed, fields);
    }

    private static Map<String, @Nullable Object> fields(GmlReader.Entry entry) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if (entry.value() instanceof Map<?, ?> list) {
            list.forEach((key, value) -> fields.put(key.toString(), value));
        }
        return fields;
    }
}
