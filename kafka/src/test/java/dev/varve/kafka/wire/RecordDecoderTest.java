package dev.varve.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.varve.formats.write.ActivityJson;
import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.Activity;
import dev.varve.schemas.ActivityAvro;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordDecoderTest {
    private static final long SENT = 1_700_000_000_000L;
    /** Has an extra field in the middle, another at the end, and a different record name. */
    private static final Schema NEWER = new Schema.Parser()
            .parse(ActivityAvro.SCHEMA
                    .toString()
                    .replace("\"name\":\"Activity\"", "\"name\":\"Event\"")
                    .replace(
                            "{\"name\":\"src\"",
                            "{\"name\":\"tags\",\"type\":{\"type\":\"array\",\"items\":\"string\"}},{\"name\":\"src\"")
                    .replaceFirst("]}$", ",{\"name\":\"more\",\"type\":\"int\"}]}"));

    private static final Activity PAYS =
            Activity.edge(SENT - 5, Op.ADD_EDGE, "a", "b").withLabel("pays").withWeight(2.5);

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer registry;
    private volatile int status = 200;

    @BeforeEach
    void startRegistry() throws IOException {
        registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            String path = exchange.getRequestURI().getPath();
            byte[] body = path.equals("/schemas/ids/7")
                    ? ActivityJson.object(json -> json.writeStringField("schema", NEWER.toString()))
                    : (path.startsWith("/schemas/") ? "{\"error_code\":40403}" : "<html>Not found</html>")
                            .getBytes(UTF_8);
            exchange.sendResponseHeaders(path.equals("/schemas/ids/7") ? status : 404, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        registry.start();
    }

    @AfterEach
    void stopRegistry() {
        registry.stop(0);
    }

    @Test
    void bothEncodingsCarryEveryActivityExactly() {
        RecordDecoder decoder = decoder(List.of(), null);
        for (Activity activity : Histories.random(1, 500, 10)) {
            assertThat(decoder.decode(AvroRecords.encode(activity), SENT)).isEqualTo(activity);
            assertThat(decoder.decode(ActivityJson.toBytes(activity, TimeScale.DATES), SENT))
                    .isEqualTo(activity);
        }
    }

    @Test
    void aRecordWithNoTimeTakesKafkasTimestamp() {
        assertThat(decoder(List.of(), null).decode("{\"src\": 1, \"dst\": \"b\"}".getBytes(UTF_8), SENT))
                .isEqualTo(Activity.edge(SENT, Op.ADD_EDGE, "1", "b"));
    }

    @Test
    void aPropertyIsNotTakenForTheTimeAndANamedUnitIsObeyed() {
        byte[] born = "{\"op\": \"add_vertex\", \"src\": \"ann\", \"birth_date\": \"1980-05-01\"}".getBytes(UTF_8);
        assertThat(decoder(List.of(), null).decode(born, SENT))
                .isEqualTo(
                        Activity.vertex(SENT, Op.ADD_VERTEX, "ann").withProperties(Map.of("birth_date", "1980-05-01")));
        RecordDecoder inMillis =
                new RecordDecoder(new RecordRules(TimeScale.MILLIS, true, List.of(), null, 100, Span.parse("1d")));
        assertThat(inMillis.decode("{\"src\": 1, \"dst\": 2, \"time\": 100000000}".getBytes(UTF_8), SENT)
                        .time())
                .isEqualTo(100_000_000);
    }

    @Test
    void aNewerSchemaReadsOnceItIsKnown() throws IOException {
        byte[] value = newer();
        assertThatThrownBy(() -> decoder(List.of(), null).decode(value, SENT)).hasMessageContaining("writer-schema");
        assertThat(decoder(List.of(NEWER.toString()), null).decode(value, SENT)).isEqualTo(PAYS);
    }

    @Test
    void confluentFramingAsksTheRegistryOnceForEachSchema() throws IOException {
        RecordDecoder decoder = decoder(List.of(), registry());
        assertThat(List.of(decoder.decode(framed(7), SENT), decoder.decode(framed(7), SENT)))
                .containsOnly(PAYS);
        assertThat(requests).containsExactly("/schemas/ids/7 Basic bWU6aHVudGVyMg==");
        assertThatThrownBy(() -> decoder.decode(framed(8), SENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no schema 8")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> decoder(List.of(), null).decode(framed(7), SENT))
                .hasMessageContaining("schema-registry");
    }

    @Test
    void aRegistryThatIsDownRejectsNoRecord() throws IOException {
        RecordDecoder decoder = decoder(List.of(), registry());
        assertThatThrownBy(new SchemaRegistry(registry() + "/wrong/path", null)::requireReachable)
                .isInstanceOf(BrokerException.class);
        status = 503;
        assertThatThrownBy(() -> decoder.decode(framed(7), SENT))
                .isInstanceOf(BrokerException.class)
                .hasMessageNotContaining("hunter2");
        status = 200;
        assertThat(decoder.decode(framed(7), SENT)).isEqualTo(PAYS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hello | not valid JSON",
                "[1] | not a JSON object",
                "{\"src\":\"a\"} | dst is empty",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":\"2999-01-01\"} | max-future",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":5} | time-unit"
            })
    void givesTheReasonToRejectARecord(String value, String reason) {
        assertThatThrownBy(() -> decoder(List.of(), null).decode(value.getBytes(UTF_8), SENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    @Timeout(60)
    void damagedBytesAreReadOrRejectedAndNothingElse() throws IOException {
        RecordDecoder decoder = decoder(List.of(NEWER.toString()), null);
        Random random = new Random(1);
        List<byte[]> samples = new ArrayList<>(List.of(newer()));
        Histories.random(2, 30, 5)
                .forEach(each ->
                        samples.addAll(List.of(AvroRecords.encode(each), ActivityJson.toBytes(each, TimeScale.DATES))));
        byte[] hugeCount = {(byte) 0xe0, -1, -1, -1, 0x0f};
        int rejected = 0;
        for (int i = 0; i < 30_000; i++) {
            byte[] sample = samples.get(random.nextInt(samples.size()));
            byte[] value = Arrays.copyOf(sample, sample.length + random.nextInt(9) - 2);
            int at = random.nextInt(value.length - hugeCount.length);
            value[at] = (byte) random.nextInt();
            System.arraycopy(hugeCount, 0, value, at, i % 3 == 0 ? hugeCount.length : 0);
            try {
                decoder.decode(value, SENT);
            } catch (BadInputException expected) {
                rejected++;
            }
        }
        assertThat(rejected).isBetween(20_000, 29_999);
    }

    private SchemaRegistry registry() {
        return new SchemaRegistry(
                "http://me:hunter2@127.0.0.1:" + registry.getAddress().getPort() + "/", null);
    }

    private static RecordDecoder decoder(List<String> schemas, SchemaRegistry registry) {
        return new RecordDecoder(new RecordRules(TimeScale.DATES, false, schemas, registry, 10_000, Span.parse("1d")));
    }

    private static byte[] newer() throws IOException {
        GenericRecord own = ActivityAvro.toRecord(PAYS);
        GenericRecord record = new GenericData.Record(NEWER);
        ActivityAvro.SCHEMA.getFields().forEach(field -> record.put(field.name(), own.get(field.name())));
        record.put("tags", List.of("x", "y"));
        record.put("more", 3);
        return new BinaryMessageEncoder<GenericRecord>(GenericData.get(), NEWER)
                .encode(record)
                .array();
    }

    private static byte[] framed(int id) throws IOException {
        byte[] single = newer();
        return ByteBuffer.allocate(single.length - 5)
                .put((byte) 0)
                .putInt(id)
                .put(single, 10, single.length - 10)
                .array();
    }
}
