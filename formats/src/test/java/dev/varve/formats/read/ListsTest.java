package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.write.ActivityJson;
import dev.varve.schemas.Activity;
import dev.varve.schemas.TimeScale;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lists as properties, and labels of vertices. */
class ListsTest {
    @Test
    void jsonArraysAreListsAndAreWrittenBackTheSame() {
        Activity read = Reading.of(
                        "{\"src\":\"a\",\"dst\":\"b\",\"tags\":[\"x\",1,0.5,true],\"properties\":{\"none\":[]}}")
                .activities
                .get(0);

        assertThat(read.properties()).isEqualTo(Map.of("tags", List.of("x", 1L, 0.5, true), "none", List.of()));
        assertThat(Reading.of(ActivityJson.toBytes(read, TimeScale.UNTIMED)).activities)
                .containsExactly(read);
    }

    @Test
    void aLabelledVertexWithAnEndIsRemovedWhole() {
        assertThat(Reading.of("time,until,op,src,label\n1,2,add_vertex,a,Person\n").activities.stream()
                        .map(Activity::label))
                .containsExactly("Person", "");
    }

    @Test
    void avroArraysAreLists() throws IOException {
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "Call", "fields": [{"name": "src", "type": "string"}, {"name": "dst", "type": "string"},
                  {"name": "days", "type": ["null", {"type": "array", "items": {"type": "int", "logicalType": "date"}}]}]}""");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new DataFileWriter<GenericRecord>(new GenericDatumWriter<>(schema)).create(schema, bytes)) {
            out.append(new GenericRecordBuilder(schema)
                    .set("src", "a")
                    .set("dst", "b")
                    .set("days", List.of(0, 31))
                    .build());
        }

        assertThat(Reading.of(bytes.toByteArray()).words())
                .containsExactly("0 add_edge a b {days=[1970-01-01, 1970-02-01]}");
    }

    @Test
    void parquetListsAreListsInEachLayout(@TempDir Path folder) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("""
                message calls {
                  required int32 src; required int32 dst; repeated int64 bare;
                  optional group old (LIST) { repeated double array; }
                  optional group tags (LIST) { repeated group list { optional binary element (STRING); } }
                }""");
        Group full = new SimpleGroup(schema)
                .append("src", 1)
                .append("dst", 2)
                .append("bare", 7L)
                .append("bare", 8L);
        full.addGroup("old").append("array", 0.5);
        Group tags = full.addGroup("tags");
        List.of("x", "y").forEach(tag -> tags.addGroup("list").append("element", tag));
        Group withNull = new SimpleGroup(schema).append("src", 1).append("dst", 3);
        withNull.addGroup("tags").addGroup("list");
        Path file = folder.resolve("lists");
        try (var out = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .build()) {
            out.write(full);
            out.write(withNull);
        }

        Reading reading = Reading.of(Files.readAllBytes(file));

        assertThat(reading.activities)
                .extracting(Activity::properties)
                .containsExactly(
                        Map.of("bare", List.of(7L, 8L), "old", List.of(0.5), "tags", List.of("x", "y")),
                        Map.of("bare", List.of(), "tags", "[null]"));
    }
}
