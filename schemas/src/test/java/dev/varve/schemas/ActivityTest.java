package dev.varve.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;

class ActivityTest {
    @Test
    void survivesAvroWithEveryTypeOfProperty() throws IOException {
        Map<String, Object> properties = new HashMap<>(Map.of("s", "東京", "l", 7L, "d", 0.5, "b", true));
        properties.put("gone", null);
        for (Activity activity : List.of(
                Activity.edge(-5, Op.UPDATE_EDGE, "a", "b")
                        .withLabel("pays")
                        .withWeight(2.5)
                        .withSeq(9),
                Activity.vertex(1, Op.ADD_VERTEX, "007").withProperties(properties))) {
            ByteBuffer bytes = new BinaryMessageEncoder<GenericRecord>(GenericData.get(), ActivityAvro.SCHEMA)
                    .encode(ActivityAvro.toRecord(activity));
            GenericRecord read =
                    new BinaryMessageDecoder<GenericRecord>(GenericData.get(), ActivityAvro.SCHEMA).decode(bytes);
            assertThat(ActivityAvro.fromRecord(read, () -> 99)).isEqualTo(activity);
        }
    }

    @Test
    void takesTheTimeOfSendingWhereItHasNone() {
        GenericRecord record = ActivityAvro.toRecord(Activity.edge(1, Op.ADD_EDGE, "a", "b"));
        record.put("time", null);
        assertThat(ActivityAvro.fromRecord(record, () -> 99).time()).isEqualTo(99);
    }

    @Test
    void refusesFieldsThatMakeNoSense() {
        Activity edge = Activity.edge(0, Op.ADD_EDGE, "a", "b");
        assertThatThrownBy(() -> Activity.edge(0, Op.ADD_EDGE, "", "b")).hasMessageContaining("src is empty");
        assertThatThrownBy(() -> Activity.edge(0, Op.REMOVE_EDGE, "a", "")).hasMessageContaining("dst is empty");
        assertThatThrownBy(() -> Activity.edge(0, Op.REMOVE_VERTEX, "a", "b")).hasMessageContaining("src alone");
        assertThatThrownBy(() -> edge.withWeight(Double.NaN)).hasMessageContaining("finite");
        assertThatThrownBy(() -> edge.withLabel("\ud800")).hasMessageContaining("not valid Unicode");
        assertThatThrownBy(() -> edge.withProperties(Map.of("p", List.of(List.of()))))
                .hasMessageContaining("'p'");
        assertThatThrownBy(() -> Activity.vertex(Long.MAX_VALUE, Op.ADD_VERTEX, "a"))
                .hasMessageContaining("out of range");
    }

    @Test
    void idsSortByLengthInUtf8AndThenByBytes() {
        assertThat(Stream.of("10", "é", "9", "007", "😀", "\uffee!", "zz").sorted(IdOrder::compare))
                .containsExactly("9", "10", "zz", "é", "007", "\uffee!", "😀");
    }
}
