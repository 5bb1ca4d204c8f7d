package dev.varve.state.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.state.StoreException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PropertyBlockProperties {
    private static final List<Object> VALUES = Arrays.asList(
            null,
            true,
            false,
            0L,
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            0.25,
            -0.0,
            1e-300,
            Math.PI,
            "",
            "red",
            "東京",
            List.of(),
            List.of("a", 1L, 0.5, true));

    @Property(seed = "1", tries = 200)
    void rowsAndColumnsReadBackExactly(@ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int size) {
        Random random = new Random(seed);
        List<Map<String, Object>> rows =
                Stream.generate(() -> row(random)).limit(size).toList();
        int[] places = IntStream.range(0, size).map(row -> 2 * row + 1).toArray();
        byte[][] whole = new byte[2 * size][];
        PropertyColumn column = new PropertyColumn();
        column.clear(2 * size);

        PropertyBlock.read(
                new ByteSource(padded(rows)),
                FramedFile.FORMAT_VERSION,
                places,
                whole,
                List.of("k1".getBytes(UTF_8)),
                List.of(column));

        for (int row = 0; row < size; row++) {
            assertThat(PropertyCodec.decode(whole[places[row]])).isEqualTo(rows.get(row));
            assertThat(column.value(places[row])).isEqualTo(rows.get(row).get("k1"));
            assertThat(List.of(column.isGiven(places[row]), column.isGiven(places[row] - 1)))
                    .containsExactly(rows.get(row).containsKey("k1"), false);
        }
    }

    @Test
    void aPropertyThatIsNotAskedForIsNotDecoded() {
        byte[] bytes = padded(List.of(new TreeMap<>(Map.of("a", "a long note", "b", 7L))));
        // This overwrites the count and the columns of the first key, after the number of keys, the key and its length.
        Arrays.fill(bytes, 4, 12, (byte) 0xff);
        PropertyColumn column = new PropertyColumn();
        column.clear(1);

        PropertyBlock.read(new ByteSource(bytes), 2, new int[1], null, List.of("b".getBytes(UTF_8)), List.of(column));

        assertThat(column.value(0)).isEqualTo(7L);
        assertThatThrownBy(() ->
                        PropertyBlock.read(new ByteSource(bytes), 2, new int[1], new byte[1][], List.of(), List.of()))
                .isInstanceOf(StoreException.class);
    }

    private static Map<String, Object> row(Random random) {
        Map<String, Object> row = new TreeMap<>();
        for (int keys = 1 + random.nextInt(4); keys > 0; keys--) {
            row.put(
                    "k" + random.nextInt(1 + random.nextInt(40)),
                    random.nextInt(5) == 0 ? "text " + random.nextInt() : VALUES.get(random.nextInt(VALUES.size())));
        }
        return row;
    }

    private static byte[] padded(List<Map<String, Object>> rows) {
        PropertyBlock block = new PropertyBlock();
        rows.forEach(row -> block.add(PropertyCodec.encode(row)));
        ByteSink out = new ByteSink();
        block.writeTo(out);
        return Arrays.copyOf(out.toArray(), out.size() + ByteSource.PADDING);
    }
}
