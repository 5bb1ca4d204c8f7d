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
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** The same two activities in each kind of container. */
final class Samples {
    static final String CSV =
            "src,dst,weight,time,via\nZoë,7,0.1,2024-03-01T12:00:00Z,card\nZoë,8,,2024-03-01T12:00:01Z,\n";
    private static final long NOON_MICROS = 1_709_294_400_000_000L;

    private Samples() {}

    static List<byte[]> all() throws IOException {
        return List.of(
                gzip(CSV),
                Zstd.compress(CSV.getBytes(UTF_8)),
                zip(Map.of("e.csv", CSV.getBytes(UTF_8))),
                avro(),
                parquet(),
                zip(Map.of("e.parquet", parquet())));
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

    static byte[] avro() throws IOException {
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "Call", "fields": [
                  {"name": "source_id", "type": "string"}, {"name": "target", "type": "int"},
                  {"name": "weight", "type": ["null", "float"], "default": null},
                  {"name": "ts", "type": ["null", {"type": "long", "logicalType": "timestamp-micros"}]},
                  {"name": "properties", "type": {"type": "map", "values": "string"}, "default": {}}]}""");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataFileWriter<GenericRecord> out = new DataFileWriter<GenericRecord>(new GenericDatumWriter<>(schema))
                .setCodec(CodecFactory.snappyCodec())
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
