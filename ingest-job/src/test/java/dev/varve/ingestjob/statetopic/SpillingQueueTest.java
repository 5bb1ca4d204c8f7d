package dev.varve.ingestjob.statetopic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpillingQueueTest {
    @Test
    void itemsKeepTheirOrderBetweenTheHeapAndTheFile() throws IOException {
        Random random = new Random(1);
        Deque<byte[]> right = new ArrayDeque<>();
        try (SpillingQueue queue = new SpillingQueue(100)) {
            for (int step = 0; step < 5000; step++) {
                if (random.nextInt(100) < (step / 200 % 2 == 0 ? 70 : 25)) {
                    byte[] item = new byte[random.nextInt(40)];
                    random.nextBytes(item);
                    right.add(item);
                    queue.add(item);
                } else {
                    assertThat(queue.poll()).isEqualTo(right.poll());
                }
            }
        }
    }
}
