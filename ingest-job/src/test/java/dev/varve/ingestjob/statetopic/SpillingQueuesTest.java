package dev.varve.ingestjob.statetopic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpillingQueuesTest {
    @Test
    void eachQueueKeepsItsOrderBetweenTheHeapAndTheFile() {
        Random random = new Random(1);
        List<Deque<byte[]>> right = List.of(new ArrayDeque<>(), new ArrayDeque<>(), new ArrayDeque<>());
        try (SpillingQueues queues = new SpillingQueues(100)) {
            for (int step = 0; step < 5000; step++) {
                int queue = random.nextInt(right.size());
                if (random.nextInt(100) < (step / 200 % 2 == 0 ? 70 : 25)) {
                    byte[] item = new byte[random.nextInt(40)];
                    random.nextBytes(item);
                    right.get(queue).add(item);
                    queues.add(queue, item);
                } else {
                    assertThat(queues.poll(queue)).isEqualTo(right.get(queue).poll());
                }
            }
        }
    }
}
