package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import blue.strategic.parquet.Dehydrator;
import com.github.luben.zstd.Zstd;
import dev.varve.testkit.TemporaryFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** The same two activities in each kind of container. */
final class Samples {
    static final String CSV =
            "src,dst,weight,time,via\nZoë,7,0.1,2024-03-01T12:00:00Z,card\nZoë,8,,2024-03-01T12:00:01Z,\n";
    static final String SHEET = """
            <row r='1'><c r='A1' t='inlineStr'><is><t>src</t></is></c><c r='B1' t='inlineStr'><is><t>dst</t></is></c>
              <c r='C1' t='inlineStr'><is><t>weight</t></is></c><c r='D1' t='inlineStr'><is><t>time</t></is></c>
              <c r='E1' t='inlineStr'><is><t>via</t></is></c></row>
            <row r='2'><c r='A2' t='s'><v>0</v></c><c r='B2'><v>7</v></c><c r='C2'><f>1/10</f><v>0.10000000000000001</v></c>
              <c r='D2' s='1'><v>45352.5</v></c><c r='E2' t='s'><v>1</v></c></row>
            <row r='4'><c r='A4' t='s'><v>0</v></c><c r='B4'><v>8</v></c><c r='D4' s='1'><v>45352.500011574077</v></c></row>""";
    private static final long NOON_MICROS = 1_709_294_400_000_000L;

    private Samples() {}

    static List<byte[]> all() throws IOException {
        return List.of(
                gzip(CSV),
                Zstd.compress(CSV.getBytes(UTF_8)),
                zip(Map.of("e.csv", CSV.getBytes(UTF_8))),
                avro(CodecFactory.snappyCodec()),
                parquet(),
                zip(Map.of("e.parquet", parquet())),
                compressed("bzip2", CSV.getBytes(UTF_8)),
                compressed("xz", CSV.getBytes(UTF_8)),
                compressed("bzip2", tar("set/out.calls", CSV.getBytes(UTF_8))),
                compressed("gz", parquet()),
                avro(CodecFactory.bzip2Codec()),
                avro(CodecFactory.xzCodec(1)),
                workbook(Map.of("Calls", SHEET)));
    }

    static byte[] compressed(String kind, byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    static byte[] tar(String name, byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes)) {
            TarArchiveEntry entry = new TarArchiveEntry(name);
            entry.setSize(content.length);
            entry.setModTime(0);
            out.putArchiveEntry(entry);
            out.write(content);
            out.closeArchiveEntry();
        }
        return bytes.toByteArray();
    }

    /** @param sheets the rows of each as XML; the style 1 is a date, and the shared strings are Zoë and card */
    static byte[] workbook(Map<String, String> sheets) throws IOException {
        String main = " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        String office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        Map<String, String> parts = new TreeMap<>();
        StringBuilder listed = new StringBuilder();
        StringBuilder related = new StringBuilder();
        new TreeMap<>(sheets).forEach((name, rows) -> {
            parts.put(
                    "xl/worksheets/" + name + ".xml",
                    "<worksheet" + main + "><sheetData>" + rows + "</sheetData></worksheet>");
            listed.append("<sheet name='%s' sheetId='%d' r:id='%1$s'/>".formatted(name, parts.size()));
            related.append(
                    "<Relationship Id='%s' Type='%s/worksheet' Target='worksheets/%1$s.xml'/>".formatted(name, office));
        });
        parts.put(
                "xl/workbook.xml",
                "<workbook" + main + " xmlns:r='" + office + "'><sheets>" + listed + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
        parts.put("xl/sharedStrings.xml", "<sst" + main + "><si><t>Zoë</t></si><si><t>card</t></si></sst>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet" + main
                        + "><cellXfs count='2'><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>");
        String override =
                "<Override PartName='/xl/%s.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml'/>";
        parts.put(
                "[Content_Types].xml",
                "<Types>" + override.formatted("workbook", "sheet.main")
                        + override.formatted("sharedStrings", "sharedStrings") + override.formatted("styles", "styles")
                        + "</Types>");
        return zip(parts.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, part -> part.getValue().getBytes(UTF_8))));
    }

    static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTime(0);
                out.putNextEntry(entry);
                out.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }

    static byte[] avro(CodecFactory codec) throws IOException {
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "Call", "fields": [
                  {"name": "source_id", "type": "string"}, {"name": "target", "type": "int"},
                  {"name": "weight", "type": ["null", "float"], "default": null},
                  {"name": "ts", "type": ["null", {"type": "long", "logicalType": "timestamp-micros"}]},
                  {"name": "properties", "type": {"type": "map", "values": "string"}, "default": {}}]}""");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataFileWriter<GenericRecord> out = new DataFileWriter<GenericRecord>(new GenericDatumWriter<>(schema))
                .setCodec(codec)
                .create(schema, bytes, new byte[16])) {
            GenericRecordBuilder first = new GenericRecordBuilder(schema)
                    .set("source_id", "Zoë")
                    .set("target", 7)
                    .set("ts", NOON_MICROS);
            out.append(new GenericRecordBuilder(first)
                    .set("weight", 0.1f)
                    .set("properties", Map.of("via", "card"))
                    .build());
            out.append(first.set("target", 8).set("ts", NOON_MICROS + 1_000_000).build());
        }
        return bytes.toByteArray();
    }

    static byte[] parquet() throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("""
                message calls { required binary from (STRING); required int64 to; optional double weight;
                  required int64 time (TIMESTAMP(MICROS, false)); optional binary via (STRING); }""");
        Dehydrator<Map<String, Object>> cells = (row, out) -> row.forEach(out::write);
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Path file = folder.path().resolve("calls");
            try (var out = blue.strategic.parquet.ParquetWriter.writeFile(schema, file.toFile(), cells)) {
                out.write(new TreeMap<>(
                        Map.of("from", "Zoë", "to", 7L, "weight", 0.1, "time", NOON_MICROS, "via", "card")));
                out.write(new TreeMap<>(
                        Map.of("from", "Zoë", "to", 8L, "weight", Double.NaN, "time", NOON_MICROS + 1_000_000)));
            }
            return Files.readAllBytes(file);
        }
    }
}
