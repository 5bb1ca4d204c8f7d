package dev.varve.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.formats.write.ActivityJson;
import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.Activity;
import dev.varve.schemas.ActivityAvro;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.testkit.Histories;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordDecoderTest {
    private static final long SENT = 1_700_000_000_000L;
    private static final TimeLimits LIMITS = new TimeLimits("1960-01-01", Span.parse("1d"));
    private static final String ENDS = "{'name':'src','type':'string'},{'name':'dst','type':'int'}";
    /** Has an extra field in the middle, another at the end, and a different record name. */
    private static final Schema NEWER = new Schema.Parser()
            .parse(ActivityAvro.SCHEMA
                    .toString()
                    .replace("\"name\":\"Activity\"", "\"name\":\"Event\"")
                    .replace(
                            "{\"name\":\"src\"",
                            "{\"name\":\"tags\",\"type\":{\"type\":\"array\",\"items\":\"string\"}},{\"name\":\"src\"")
                    .replaceFirst("]}$", ",{\"name\":\"more\",\"type\":\"int\"}]}"));

    private static final Activity PAYS = Activity.edge(SENT - 5, Op.ADD_EDGE, "a", "b")
            .withLabel("pays")
            .withWeight(2.5)
            .withProperties(Map.of("tags", List.of("x", "y"), "more", 3L));

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer registry;
    private volatile int status = 200;
    private final Map<String, String> answers = new ConcurrentHashMap<>();
    /** The bodies of 404s that come before any real answer. */
    private final Queue<String> notFound = new ConcurrentLinkedQueue<>();

    @BeforeEach
    void startRegistry() throws IOException {
        registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            String path = exchange.getRequestURI().getPath();
            String early = notFound.poll();
            if (early != null || answers.containsKey(path)) {
                byte[] answer = (early != null ? early : answers.get(path)).getBytes(UTF_8);
                exchange.sendResponseHeaders(early != null ? 404 : 200, answer.length == 0 ? -1 : answer.length);
                exchange.getResponseBody().write(answer);
                exchange.close();
                return;
            }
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
            assertThat(one(decoder, AvroRecords.encode(activity), SENT)).isEqualTo(activity);
            assertThat(one(decoder, ActivityJson.toBytes(activity, TimeScale.DATES), SENT))
                    .isEqualTo(activity);
        }
    }

    @Test
    void aRecordWithNoTimeTakesKafkasTimestamp() {
        assertThat(one(decoder(List.of(), null), "{\"src\": 1, \"dst\": \"b\"}".getBytes(UTF_8), SENT))
                .isEqualTo(Activity.edge(SENT, Op.ADD_EDGE, "1", "b"));
    }

    @Test
    void aPropertyIsNotTakenForTheTimeAndANamedUnitIsObeyed() {
        byte[] born = "{\"op\": \"add_vertex\", \"src\": \"ann\", \"birth_date\": \"1980-05-01\"}".getBytes(UTF_8);
        assertThat(one(decoder(List.of(), null), born, SENT))
                .isEqualTo(
                        Activity.vertex(SENT, Op.ADD_VERTEX, "ann").withProperties(Map.of("birth_date", "1980-05-01")));
        RecordDecoder inMillis = decoder(TimeScale.MILLIS, Map.of("time-unit", "ms"));
        assertThat(one(inMillis, "{\"src\": 1, \"dst\": 2, \"time\": 100000000}".getBytes(UTF_8), SENT)
                        .time())
                .isEqualTo(100_000_000);
    }

    @Test
    void aNewerSchemaReadsOnceItIsKnown() throws IOException {
        byte[] value = newer();
        assertThatThrownBy(() -> one(decoder(List.of(), null), value, SENT)).hasMessageContaining("writer-schema");
        assertThat(one(decoder(List.of(NEWER.toString()), null), value, SENT)).isEqualTo(PAYS);
    }

    @Test
    void confluentFramingAsksTheRegistryOnceForEachSchema() throws IOException {
        RecordDecoder decoder = decoder(List.of(), registry());
        assertThat(List.of(one(decoder, framed(7), SENT), one(decoder, framed(7), SENT)))
                .containsOnly(PAYS);
        assertThat(requests).containsExactly("/schemas/ids/7 Basic bWU6aHVudGVyMg==");
        assertThatThrownBy(() -> one(decoder, framed(8), SENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no schema 8")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> one(decoder(List.of(), null), framed(7), SENT))
                .hasMessageContaining("schema-registry");
    }

    @Test
    void aRegistryThatIsDownRejectsNoRecord() throws IOException {
        RecordDecoder decoder = decoder(List.of(), registry());
        assertThatThrownBy(new SchemaRegistry(registry() + "/wrong/path", null)::requireReachable)
                .isInstanceOf(BrokerException.class);
        status = 503;
        assertThatThrownBy(() -> one(decoder, framed(7), SENT))
                .isInstanceOf(BrokerException.class)
                .hasMessageNotContaining("hunter2");
        status = 200;
        assertThat(one(decoder, framed(7), SENT)).isEqualTo(PAYS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "time | 'long' | 1700000000",
                "timestamp | 'long' | 1700000000000",
                "time | 'string' | '2023-11-14 22:13:20'",
                "ts | {'type':'long','logicalType':'timestamp-micros'} | 1700000000000000",
                "time | ['null',{'type':'long','logicalType':'local-timestamp-millis'}] | {'long':1700000000000}"
            })
    void avroIsReadByTheWritersSchema(String name, String type, String time) throws IOException {
        String amount = "{'name':'amount','type':{'type':'bytes','logicalType':'decimal','precision':4,'scale':2}}";
        byte[] value = foreign(
                "{'type':'record','name':'Pay','fields':[" + ENDS + "," + amount + ",{'name':'" + name + "','type':"
                        + type + "}]}",
                "{'src':'a','dst':7,'amount':'\\u0019','" + name + "':" + time + "}");
        assertThat(one(decoder(List.of(), registry()), value, 5))
                .isEqualTo(Activity.edge(SENT, Op.ADD_EDGE, "a", "7").withProperties(Map.of("amount", 0.25)));
    }

    @Test
    void bytesAreTextWhereAnActivityHasText() throws IOException {
        byte[] value = foreign(
                "{'type':'record','name':'Pay','fields':[" + ENDS.replace("'string'", "'bytes'") + "]}",
                "{'src':'ann','dst':7}");
        assertThat(one(decoder(List.of(), registry()), value, SENT).src()).isEqualTo("ann");
    }

    @Test
    void aHugeArrayOfNothingIsRejected() throws IOException {
        byte[] empty = foreign(
                "{'type':'record','name':'Pay','fields':[{'name':'x','type':{'type':'array','items':'null'}}]}",
                "{'x':[]}");
        byte[] value = ByteBuffer.allocate(11)
                .put(empty, 0, 5)
                .put(new byte[] {(byte) 0xe0, -1, -1, -1, 0x0f, 0})
                .array();
        assertThatThrownBy(() -> one(decoder(List.of(), registry()), value, SENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not valid Avro");
    }

    @Test
    void aMappingAppliesToVarvesOwnRecordsToo() {
        byte[] value =
                AvroRecords.encode(Activity.edge(5, Op.ADD_EDGE, "a", "b").withProperties(Map.of("n", 2L, "pii", "x")));
        for (TimeScale scale : List.of(TimeScale.TICKS, TimeScale.SECONDS)) {
            assertThat(one(decoder(scale, Map.of("map", "weight=properties.n", "ignore", "pii")), value, SENT))
                    .isEqualTo(Activity.edge(5, Op.ADD_EDGE, "a", "b").withWeight(2));
        }
    }

    @Test
    void theKeyAndTheTimestampCanBeMapped() throws IOException {
        byte[] value = "{\"to\":\"b\",\"time\":\"2020-01-01\"}".getBytes(UTF_8);
        Map.of(
                        "a".getBytes(UTF_8),
                        "@key",
                        "\"a\"".getBytes(UTF_8),
                        "@key",
                        "{\"id\":\"a\"}".getBytes(UTF_8),
                        "@key.id",
                        foreign("'string'", "'a'"),
                        "@key")
                .forEach((key, path) -> assertThat(decoder(
                                        TimeScale.DATES, Map.of("map", List.of("src=" + path, "time=@timestamp")))
                                .decode(key, value, SENT)
                                .mapped()
                                .activities())
                        .containsExactly(Activity.edge(SENT, Op.ADD_EDGE, "a", "b")
                                .withProperties(Map.of("time", "2020-01-01"))));
    }

    @Test
    void aTombstoneGivesNothingAndTheZeroTimeIsNoTime() {
        RecordDecoder decoder = decoder(List.of(), null);
        assertThat(decoder.decode(new byte[] {1}, null, SENT).mapped().activities())
                .isEmpty();
        assertThat(one(decoder, "{\"src\":1,\"dst\":2,\"time\":\"0001-01-01T00:00:00Z\"}".getBytes(UTF_8), SENT)
                        .time())
                .isEqualTo(SENT);
    }

    @Test
    void referencesAndJsonSchemasWorkAndProtobufIsRefusedByName() throws IOException {
        String party = "{'type':'record','name':'Party','fields':[{'name':'id','type':'string'}]}";
        String pay = "{'type':'record','name':'Pay','fields':[{'name':'from','type':%s},{'name':'to','type':'Party'}]}";
        answers.put("/subjects/a party/versions/2", entry(party, ""));
        answers.put(
                "/schemas/ids/10",
                entry(pay.formatted("'Party'"), ",'references':[{'name':'Party','subject':'a party','version':2}]"));
        answers.put("/schemas/ids/11", entry("{}", ",'schemaType':'JSON'"));
        answers.put("/schemas/ids/12", entry("message Pay {}", ",'schemaType':'PROTOBUF'"));
        RecordDecoder decoder = decoder(List.of(), registry());
        byte[] avro = framed(
                10,
                new Schema.Parser().parse(pay.formatted(party).replace('\'', '"')),
                "{'from':{'id':'a'},'to':{'id':'b'}}");
        byte[] json = "\0\0\0\0\13{\"src\":\"a\",\"dst\":\"b\"}".getBytes(UTF_8);
        assertThat(List.of(one(decoder, avro, SENT), one(decoder, json, SENT)))
                .containsOnly(Activity.edge(SENT, Op.ADD_EDGE, "a", "b"));
        assertThatThrownBy(() -> one(decoder, framed(12), SENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Protobuf");
    }

    @Test
    void aSchemaThatIsNotFoundAtFirstIsAskedForAgainAndARefusalIsRemembered() throws IOException {
        notFound.addAll(List.of("{\"error_code\":40403}", ""));
        RecordDecoder decoder = decoder(List.of(), registry());
        assertThat(one(decoder, framed(7), SENT)).isEqualTo(PAYS);

        assertThatThrownBy(() -> one(decoder, framed(8), SENT)).isInstanceOf(BadInputException.class);
        requests.clear();
        assertThatThrownBy(() -> one(decoder, framed(8), SENT)).hasMessageContaining("no schema 8");
        assertThat(requests).isEmpty();

        notFound.addAll(Collections.nCopies(100, ""));
        assertThatThrownBy(() -> one(decoder, framed(9), SENT)).isInstanceOf(BrokerException.class);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hello | not valid JSON",
                "[1] | not a JSON object",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":202403011230} | may be a date",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":\"1900-01-01\"} | earliest",
                "{\"src\":\"a\"} | dst is empty",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":\"2999-01-01\"} | max-future",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":5} | time-unit"
            })
    void givesTheReasonToRejectARecord(String value, String reason) {
        assertThatThrownBy(() -> one(decoder(List.of(), null), value.getBytes(UTF_8), SENT))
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
                decoder.decode(null, value, SENT);
            } catch (BadInputException expected) {
                rejected++;
            }
        }
        assertThat(rejected).isBetween(20_000, 29_999);
    }

    private SchemaRegistry registry() {
        return new SchemaRegistry(
                "http://me:hunter2@127.0.0.1:" + registry.getAddress().getPort() + "/", null, Duration.ofMillis(300));
    }

    private static RecordDecoder decoder(List<String> schemas, SchemaRegistry registry) {
        return new RecordDecoder(
                new RecordRules(TimeScale.DATES, Mapping.DEFAULTS, LIMITS, schemas, registry, 10_000), true);
    }

    private RecordDecoder decoder(TimeScale scale, Map<String, ?> parameters) {
        Mapping mapping = MappingParameters.read(Arguments.bind("test", MappingParameters.ALL, parameters));
        return new RecordDecoder(new RecordRules(scale, mapping, TimeLimits.NONE, List.of(), registry(), 10_000), true);
    }

    private static Activity one(RecordDecoder decoder, byte[] value, long sent) {
        List<Activity> activities = decoder.decode(null, value, sent).mapped().activities();
        assertThat(activities).hasSize(1);
        return activities.get(0);
    }

    /** Registers a schema under the id 9, and writes a record of it. */
    private byte[] foreign(String schema, String json) throws IOException {
        answers.put("/schemas/ids/9", entry(schema, ""));
        return framed(9, new Schema.Parser().parse(schema.replace('\'', '"')), json);
    }

    private static byte[] framed(int id, Schema schema, String json) throws IOException {
        Object value = new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(ByteBuffer.allocate(5).putInt(1, id).array());
        new GenericDatumWriter<>(schema).write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }

    private static String entry(String schema, String more) {
        return "{\"schema\":\"" + schema.replace("'", "\\\"") + "\"" + more.replace('\'', '"') + "}";
    }

    private static byte[] newer() throws IOException {
        GenericRecord own = ActivityAvro.toRecord(PAYS.withProperties(Map.of()));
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
