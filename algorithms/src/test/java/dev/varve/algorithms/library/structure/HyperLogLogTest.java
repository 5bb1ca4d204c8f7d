package dev.varve.algorithms.library.structure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HyperLogLogTest {
    @ParameterizedTest
    @CsvSource({"16, 2000", "64, 30", "64, 170", "64, 5000", "1024, 6000"})
    void theErrorIsAsStated(int registers, int members) {
        int sets = 200;
        double squares = 0;
        HyperLogLog one = new HyperLogLog(0, 1, 1, registers);
        for (int set = 0; set < sets; set++) {
            HyperLogLog all = new HyperLogLog(0, 1, 1, registers);
            for (int member = 0; member < members; member++) {
                one.reset(0, Integer.toString(set * members + member));
                all.merge(0, one, 0, 0, 1);
            }
            squares += Math.pow(all.estimate(0, 0) / members - 1, 2);
        }
        assertThat(Math.sqrt(squares / sets) / HyperLogLog.standardError(registers))
                .isBetween(0.5, 1.2);
    }
}
