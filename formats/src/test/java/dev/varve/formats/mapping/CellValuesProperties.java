package dev.varve.formats.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CellValuesProperties {
    @Property(seed = "1", tries = 3000)
    void aShortNumberIsTheOneThatJavaParses(@ForAll long seed) {
        Random random = new Random(seed);
        String whole = Long.toString(random.nextLong(1L << random.nextInt(1, 44)));
        String fraction = random.ints(random.nextInt(1, 12), 0, 10)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining());
        assertThat(CellValues.PLAIN.typed(whole)).isEqualTo(Long.valueOf(whole));
        assertThat(CellValues.PLAIN.typed(whole + "." + fraction)).isEqualTo(Double.valueOf(whole + "." + fraction));
        for (String text : List.of("0" + whole, whole + ".", "." + fraction, whole + ".1." + fraction)) {
            assertThat(CellValues.PLAIN.typed(text)).isEqualTo(text);
        }
    }
}
