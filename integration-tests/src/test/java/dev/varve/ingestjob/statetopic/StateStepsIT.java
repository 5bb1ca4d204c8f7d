package dev.varve.ingestjob.statetopic;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.integration.TopicFeed;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.removal.Revert;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import dev.varve.testkit.Replica;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** The planner's steps and the tasks' work on them, with maps in place of RocksDB and a replica in place of the topic. */
class StateStepsIT {
    private static final Span PERIOD = Span.ofMillis(7000);
    private static final int TASKS = 2;
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS);

    private final List<MapTable> tables = List.of(new MapTable(), new MapTable());
    private final List<Deque<StateMessage>> sent = List.of(new ArrayDeque<>(), new ArrayDeque<>());
    private final Replica replica = new Replica();
    private final List<Activity> history = new ArrayList<>();
    private final List<Long> seals = new ArrayList<>();
    private StatePosition published;

    private record MapTable(Map<String, byte[]> heads, Map<String, Map<String, byte[]>> edges) implements VertexTable {
        MapTable() {
            this(new HashMap<>(), new HashMap<>());
        }

        @Override
        public byte[] head(String vertex) {
            return heads.get(vertex);
        }

        @Override
        public void putHead(String vertex, byte[] head) {
            heads.compute(vertex, (same, old) -> head);
        }

        @Override
        public byte[] edge(String vertex, String key) {
            return of(vertex).get(key);
        }

        @Override
        public void putEdge(String vertex, String key, byte[] edge) {
            of(vertex).compute(key, (same, old) -> edge);
        }

        @Override
        public List<String> edgeKeys(String vertex) {
            return List.copyOf(of(vertex).keySet());
        }

        @Override
        public void forEachVertex(Consumer<String> visitor) {
            List.copyOf(heads.keySet()).forEach(visitor);
        }

        private Map<String, byte[]> of(String vertex) {
            return edges.computeIfAbsent(vertex, same -> new HashMap<>());
        }
    }

    @Property(seed = "1", tries = 30, shrinking = ShrinkingMode.OFF)
    void theRecordsUpToEachSealGiveItsSnapshotAndRemovedVerticesLeaveNoState(
            @ForAll long seed, @ForAll boolean directed) throws IOException {
        Random random = new Random(seed);
        StateStepsIT run = new StateStepsIT();
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            TopicFeed topic = new TopicFeed(store, directed, PERIOD);
            StateSchedule schedule = run.start(store, null);
            List<Activity> all = new ArrayList<>(Histories.random(seed, 900, random.nextBoolean() ? 6 : 40));
            Map<Activity, Long> arrivals = new HashMap<>();
            all.forEach(a -> arrivals.put(a, a.time() + (random.nextInt(8) == 0 ? random.nextInt(60_000) : 0)));
            all.sort(Comparator.comparing(arrivals::get));
            for (int from = 0; from < all.size(); from += 60) {
                run.history.addAll(topic.commit(all.subList(from, from + 60), arrivals.get(all.get(from))));
                schedule = run.disturb(store, schedule, random);
                schedule.advance();
                run.assertHolds(directed, schedule.position().asOf());
            }
            assertThat(run.seals).isSorted().hasSizeGreaterThan(10);
            List<Activity> removals = run.history.stream()
                    .flatMap(a -> Stream.of(a.src(), a.dst()))
                    .filter(id -> !id.isEmpty())
                    .distinct()
                    .map(id -> Activity.vertex(300_000, Op.REMOVE_VERTEX, id))
                    .toList();
            run.history.addAll(topic.commit(removals, 400_000));
            schedule.advance();
            assertThat(run.replica.contents()).isEmpty();
            assertThat(run.tables)
                    .allMatch(table -> table.heads.isEmpty()
                            && table.edges.values().stream().allMatch(Map::isEmpty));
        }
    }

    /** Sometimes imports, reverts, compacts or loses the state. */
    private StateSchedule disturb(Store store, StateSchedule schedule, Random random) {
        int dice = random.nextInt(10);
        if (dice < 2) {
            List<Activity> imported = Histories.random(random.nextLong(), 20, 50).stream()
                    .map(a -> a.withSeq(-1 - store.latest().commit()))
                    .toList();
            try (StoreImport adding = store.startImport(store.latest().directed())) {
                imported.forEach(adding::add);
                long commit = adding.commit(TimeScale.MILLIS).commit();
                history.addAll(imported);
                if (dice == 1) {
                    schedule.advance();
                    Revert.of(store, commit);
                    history.subList(history.size() - imported.size(), history.size())
                            .clear();
                }
            }
        } else if (dice == 2) {
            Compaction.run(store, new GroupSettings(5, true, true, VertexOrder.BEST, 30));
        } else if (dice == 3) {
            tables.forEach(table -> {
                table.heads.clear();
                table.edges.clear();
            });
            return start(store, null);
        } else if (dice == 4) {
            return start(store, schedule.position());
        }
        return schedule;
    }

    private StateSchedule start(Store store, StatePosition restored) {
        List<StepRunner> tasks = IntStream.range(0, TASKS)
                .mapToObj(task -> new StepRunner(
                        store,
                        TimeScale.MILLIS,
                        tables.get(task),
                        id -> Math.floorMod(id.hashCode(), TASKS) == task,
                        (kind, body) -> sent.get(task).add(new StateMessage(task, TASKS, kind, body))))
                .toList();
        StateSchedule schedule = new StateSchedule(store, TopicFeed.TOPIC, restored, step -> {
            tasks.forEach(task -> task.run(StateStep.decode(step.encode()), null));
            consume(store.latest().directed());
        });
        schedule.recover(
                published == null
                        ? new StateTopic.Tail(null, "", StreamPosition.NEVER, true, 0)
                        : new StateTopic.Tail(published, "", published.asOf(), true, 1),
                true,
                store.latest());
        return schedule;
    }

    private void consume(boolean directed) {
        while (!sent.get(0).isEmpty()) {
            boolean any = false;
            StateMessage marker = null;
            for (Deque<StateMessage> messages : sent) {
                for (marker = messages.remove();
                        marker.kind() == StateMessage.Kind.RECORDS;
                        marker = messages.remove()) {
                    apply(marker.body());
                    any = true;
                }
            }
            if (marker.kind() == StateMessage.Kind.SEAL || (any && marker.kind() == StateMessage.Kind.REVISION)) {
                published = StatePosition.decode(marker.body());
                seals.add(published.asOf());
                assertHolds(directed, published.asOf());
            }
        }
    }

    private void apply(byte[] records) {
        for (ByteSource in = new ByteSource(records); in.position() < records.length; ) {
            try {
                String key = in.getText();
                Map<?, ?> record = JSON.readValue(in.getBytes(), Map.class);
                assertThat(record.get("vertex")).isEqualTo(key);
                replica.apply(record);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void assertHolds(boolean directed, long asOf) {
        Set<List<Object>> wrong = replica.contents();
        Set<List<Object>> missing = new HashSet<>(
                asOf == StreamPosition.NEVER
                        ? Set.of()
                        : Replica.contentsOf(NaiveSnapshot.of(history, directed, Snapshots.at(asOf), 0)));
        missing.removeIf(wrong::remove);
        assertThat(wrong).as("as of %d, and missing %s", asOf, missing).isEmpty();
        assertThat(missing).as("missing as of %d", asOf).isEmpty();
    }
}
