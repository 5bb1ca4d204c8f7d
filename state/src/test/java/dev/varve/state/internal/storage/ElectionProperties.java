package dev.varve.state.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ElectionProperties {
    /** Thrown into a writer that has gone as far as it may for now. */
    private static final class Paused extends RuntimeException {}

    /** Advances one write or listing at a time, by rerunning from the start with its earlier listings. */
    private static final class Writer implements Election.BallotBox {
        private final Set<String> box;
        private final List<List<String>> listings = new ArrayList<>();
        private int at;

        Writer(Set<String> box) {
            this.box = box;
        }

        @Override
        public List<String> castAndList(String ballot) {
            if (at < listings.size()) {
                return listings.get(at++);
            } else if (!box.add(ballot)) {
                listings.add(List.copyOf(box));
            }
            throw new Paused();
        }

        Optional<String> move(String name) throws IOException {
            try {
                at = 0;
                return Optional.of(new Election(this, name).hold());
            } catch (Paused e) {
                return Optional.empty();
            }
        }
    }

    @Property(tries = 1500, seed = "3")
    void inAnyInterleavingAllWhoFinishNameOneWinner(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Set<String> box = new HashSet<>();
        Map<String, Writer> writers = new TreeMap<>();
        IntStream.range(0, 2 + random.nextInt(3)).forEach(i -> writers.put("w" + i, new Writer(box)));
        Set<String> winners = new HashSet<>();
        while (!writers.isEmpty()) {
            String name = List.copyOf(writers.keySet()).get(random.nextInt(writers.size()));
            Optional<String> winner = Optional.empty();
            for (int moves = 1 + random.nextInt(3); moves > 0 && winner.isEmpty(); moves--) {
                winner = writers.get(name).move(name);
            }
            winner.ifPresent(winners::add);
            boolean dies = writers.size() > 1 && random.nextInt(30) == 0;
            if (winner.isPresent() || dies) {
                writers.remove(name);
            }
        }
        assertThat(winners).hasSize(1);
    }
}
