package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.mapping.KnownTimes;
import dev.varve.schemas.Activity;
import io.airlift.compress.lz4.Lz4Compressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The files of graph tools, workbooks, and nested Parquet. */
class GraphFilesTest {
    static final String GRAPHML = """
            <?xml version="1.0"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
              <key id="d0" for="node" attr.name="name" attr.type="string"><default>none</default></key>
              <key id="d1" for="edge" attr.name="weight" attr.type="double"/>
              <key id="d2" for="edge" attr.name="time" attr.type="long"/>
              <graph edgedefault="directed">
                <node id="n0" labels=":Person:Admin"><data key="d0">A &amp; B</data></node>
                <node id="n1"><graph edgedefault="undirected"><node id="n2"><data key="d0">C</data></node>
                  <edge source="n1" target="n2"><data key="d2">7</data></edge></graph></node>
                <edge source="n0" target="n1"><data key="d1">2.5</data><data key="d2">5</data></edge>
              </graph>
            </graphml>""";
    static final String GEXF = """
            <gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
              <graph mode="dynamic" defaultedgetype="directed" timeformat="double">
                <attributes class="edge" mode="dynamic"><attribute id="0" title="via" type="string"/></attributes>
                <nodes><node id="a" label="Ann"/><node id="b" label="b" start="2.0" endopen="20.0"/></nodes>
                <edges>
                  <edge source="a" target="b" weight="3">
                    <attvalues><attvalue for="0" value="x" start="4" end="5"/><attvalue for="weight" value="9" start="11"/></attvalues>
                    <spells><spell start="1" end="4"/><spell start="4" end="7"/><spell start="10"/></spells>
                  </edge>
                </edges>
              </graph>
            </gexf>""";
    static final String GML = """
            Creator "a tool"
            graph [ # a comment
              node [ id 0 label "Zo&#235;" tags "x" tags "y" graphics [ x 1.0 ] ]
              edge [ source 0 target 1 weight 2 geo [ km 1.5 ] ]
              node [ id 1 label "b" ]
              directed 1
            ]""";
    static final String PAJEK = """
            % a comment
            *Vertices 3
            1 "New York" 0.1 0.2 ellipse size 7
            2 "b" [2-5]
            3 "c"
            *Arcs :1 "likes"
            1 2 2.5 [1-3,5-*]
            *Edgeslist
            1 3
            """;
    static final String NETWORKX = """
            a b {'weight': np.float64(0.5), 'time': datetime.datetime(1970, 1, 2, 0, 1), 'ok': True, 'pos': (1, 2), 'n': None}
            b c {'time': Timestamp('1970-01-03 00:00:00'), "it's": 'x\\'\\xe9', 'geo': {'km': 1}}
            """;

    @TempDir
    Path folder;

    @Test
    void graphMlHasDefaultsNestedGraphsAndMixedDirections() {
        assertThat(Reading.of(GRAPHML).words())
                .containsExactly(
                        "7 add_edge n1 n2",
                        "7 add_edge n2 n1",
                        "5 add_edge n0 n1 2.5",
                        "5 add_vertex n0 :Person {name=A & B}",
                        "5 add_vertex n0 :Admin",
                        "5 add_vertex n1 {name=none}",
                        "5 add_vertex n2 {name=C}");
        assertThat(Reading.of(GRAPHML, "--vertex-id name").words())
                .contains("5 add_edge A & B none 2.5", "5 add_vertex C");
    }

    @Test
    void aDynamicEdgeLivesWithinItsSpellsAndThoseOfItsEnds() {
        assertThat(Reading.of(GEXF).words())
                .containsExactly(
                        "2 add_edge a b 3.0",
                        "4 update_edge a b 3.0 {via=x}",
                        "6 update_edge a b 3.0 {via=null}",
                        "10 add_edge a b 3.0",
                        "11 update_edge a b 9.0",
                        "1 add_vertex a {label=Ann}",
                        "2 add_vertex b",
                        "8 remove_edge a b",
                        "20 remove_edge a b",
                        "20 remove_vertex b");
    }

    @Test
    void gmlNamesNodesByTheirLabelsIfTheseDiffer() {
        assertThat(Reading.of(GML).words())
                .containsExactly(
                        "0 add_edge Zoë b 2.0 {geo.km=1.5}", "0 add_vertex Zoë {tags=[x, y]}", "0 add_vertex b");
        Reading twins = Reading.of(GML.replace("Zo&#235;", "b").replace("directed 1", ""));
        assertThat(twins.words()).contains("0 add_edge 0 1 2.0 {geo.km=1.5}", "0 add_vertex 1 {label=b}");
        assertThat(twins.undirected).isTrue();
    }

    @Test
    void pajekHasRelationsListsAndTimes() {
        assertThat(Reading.of(PAJEK).words())
                .containsExactly(
                        "2 add_edge New York b :likes 2.5",
                        "5 add_edge New York b :likes 2.5",
                        "1 add_edge New York c",
                        "1 add_edge c New York",
                        "1 add_vertex New York {size=7}",
                        "2 add_vertex b",
                        "1 add_vertex c",
                        "4 remove_edge New York b :likes",
                        "6 remove_edge New York b :likes",
                        "6 remove_vertex b");
        assertThat(Reading.of("*vertices 3\n*edges\n1 2\n").words())
                .containsExactly("0 add_edge 1 2", "0 add_vertex 1", "0 add_vertex 2", "0 add_vertex 3");
    }

    @Test
    void networkXWritesPython() {
        assertThat(Reading.of(NETWORKX).words())
                .containsExactly(
                        "86460000 add_edge a b 0.5 {ok=true, pos=[1, 2]}",
                        "172800000 add_edge b c {geo.km=1, it's=x'é}");
        assertThat(Reading.of("0,1,{}\n").words()).containsExactly("0 add_edge 0 1");
    }

    @Test
    void xmlOpensNoOtherFileAndExpandsNoEntity() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "hunter2");
        String body = "<graphml><graph><edge source='a' target='b'><data key='k'>&x;</data></edge></graph></graphml>";
        for (String entity : List.of("SYSTEM '" + secret.toUri() + "'", "'hunter2'")) {
            assertThat(Reading.refusal("<!DOCTYPE graphml [<!ENTITY x " + entity + ">]>" + body, ""))
                    .contains("entities")
                    .doesNotContain("hunter2");
        }
        assertThat(Reading.of("<!DOCTYPE graphml SYSTEM '"
                                + folder.resolve("none.dtd").toUri() + "'>" + body.replace("&x;", "y"))
                        .words())
                .containsExactly("0 add_edge a b {k=y}");
    }

    @Test
    void xmlIsReadInTheEncodingThatItDeclares() {
        String text =
                "<?xml version='1.0' encoding='ISO-8859-2'?><gexf><graph><edges><edge source='Michał' target='b'/></edges></graph></gexf>";
        assertThat(Reading.of(text.getBytes(Charset.forName("ISO-8859-2"))).words())
                .containsExactly("0 add_edge Michał b");
        byte[] misdeclared = text.replace("ISO-8859-2", "UTF-8").getBytes(Charset.forName("ISO-8859-2"));
        assertThatThrownBy(() -> Reading.of(misdeclared)).hasMessageContaining("charset");
        assertThat(Reading.of(misdeclared, Reading.options("--charset ISO-8859-2"), KnownTimes.NONE)
                        .words())
                .containsExactly("0 add_edge Michał b");
    }

    @Test
    void theLimitsHoldInEveryFormat() {
        String huge = "x".repeat(2 * BoundedLineReader.MAX_ROW_CHARS);
        Map.of(
                        "<graphml><graph><node id='" + huge + "'/></graph></graphml>",
                        "has over",
                        "<graphml>" + "<graph>".repeat(100),
                        "nested over",
                        "graph [ node [ label \"" + huge + "\" ] ]",
                        "has over",
                        "graph [ " + "a [ ".repeat(100),
                        "nested over",
                        "*Vertices 999999999\n",
                        "unused",
                        "*Vertices 2\n*Matrix\n0 1\n1 0\n",
                        "adjacency matrix",
                        "a b {'k': " + "[".repeat(100) + "}",
                        "cannot be read",
                        "<?xml version='1.0'?><html/>",
                        "'html'")
                .forEach(
                        (text, message) -> assertThat(Reading.refusal(text, "")).contains(message));
    }

    @Test
    void aWorkbookWithSeveralSheetsAsksWhich() throws IOException {
        Path book = Files.write(
                folder.resolve("b.xlsx"),
                Samples.workbook(Map.of("A", Samples.SHEET, "B", Samples.SHEET.replace(">7<", ">9<"), "C", "")));
        assertThatThrownBy(() -> Reading.of(book, "")).hasMessageContaining("the sheets 'A', 'B';");
        assertThat(Reading.of(book, "--sheet B").activities)
                .extracting(Activity::dst)
                .containsExactly("9", "8");
    }

    @Test
    void aWorkbookMayNotExpandWithoutLimit() throws IOException {
        byte[] bomb = Samples.workbook(Map.of("A", Samples.SHEET + " ".repeat(40 << 20)));
        assertThatThrownBy(() -> Reading.of(bomb)).hasMessageContaining("expands");
    }

    @ParameterizedTest
    @EnumSource(names = {"UNCOMPRESSED", "LZ4_RAW", "LZ4"})
    void parquetHasStructsMapsAndBinaryIds(CompressionCodecName codec) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("""
                message calls { required binary src; required group callee { required binary id; optional int32 age; }
                  optional group properties (MAP) { repeated group key_value { required binary key (STRING); optional int64 value; } } }""");
        Group call = new SimpleGroup(schema).append("src", Binary.fromConstantByteArray(new byte[] {(byte) 0xfe, 1}));
        call.addGroup("callee").append("id", "b").append("age", 7);
        call.addGroup("properties").addGroup("key_value").append("key", "n").append("value", 2L);
        Path file = folder.resolve("nested");
        try (var out = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .withCodecFactory(new Compressing())
                .withCompressionCodec(codec)
                .build()) {
            out.write(call);
        }
        assertThat(Reading.of(file, "--map dst=callee.id").words())
                .containsExactly("0 add_edge fe01 b {callee.age=7, n=2}");
        assertThatThrownBy(() -> Reading.of(file, "--map dst=callee.id --map weight=amount"))
                .hasMessageContaining("'amount'");
    }

    /** Parquet's own codecs need Hadoop. */
    private static final class Compressing implements CompressionCodecFactory {
        @Override
        public BytesInputCompressor getCompressor(CompressionCodecName codec) {
            return new BytesInputCompressor() {
                @Override
                public BytesInput compress(BytesInput page) throws IOException {
                    byte[] plain = page.toInputStream().readAllBytes();
                    byte[] block = new byte[new Lz4Compressor().maxCompressedLength(plain.length)];
                    int length = new Lz4Compressor().compress(plain, 0, plain.length, block, 0, block.length);
                    byte[] lengths = codec == CompressionCodecName.LZ4
                            ? ByteBuffer.allocate(8)
                                    .putInt(plain.length)
                                    .putInt(length)
                                    .array()
                            : new byte[0];
                    return codec == CompressionCodecName.UNCOMPRESSED
                            ? BytesInput.from(plain)
                            : BytesInput.concat(BytesInput.from(lengths), BytesInput.from(block, 0, length));
                }

                @Override
                public CompressionCodecName getCodecName() {
                    return codec;
                }

                @Override
                public void release() {}
            };
        }

        @Override
        public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void release() {}
    }
}
