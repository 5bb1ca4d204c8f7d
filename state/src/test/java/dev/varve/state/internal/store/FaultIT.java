package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphStore;
import dev.varve.state.StoreException;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.GroupTask;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.testkit.ObjectStore;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever write fails, the store opens at a whole commit, and trying again gives what no failure would have. */
@Timeout(300)
class FaultIT {
    @TempDir
    Path folder;

    private List<Object> before;
    private List<Object> after;
    private int copies;

    @ParameterizedTest
    @EnumSource
    void oneFailureOfEachWriteRenameAndDeleteInAFolder(Writes write) throws IOException {
        prepare(write);
        int fault = 0;
        for (boolean failed = true; failed; fault++) {
            Path place = copy(folder.resolve("copy" + copies++));
            FaultyStorage storage = new FaultyStorage(place, fault);
            attempt(write, new Store(storage));
            failed = storage.hasFailed();
            recover(write, Store.at(place));
        }
        assertThat(fault).isGreaterThan(4);
    }

    /** A failure that lasts is also what a killed process leaves. */
    @ParameterizedTest
    @EnumSource
    void passingAndLastingFailuresOfEachRequestToAnObjectStore(Writes write) throws IOException {
        prepare(write);
        for (boolean lasting : List.of(false, true)) {
            AtomicInteger left = new AtomicInteger(-1);
            for (int fault = 0; left.get() < 0; fault++) {
                Store store = Store.named("objects://faults" + copy(folder.resolve("copy" + copies++)));
                left.set(fault);
                ObjectStore.STEPS.put("faults", () -> {
                    if (left.decrementAndGet() == -1 || (lasting && left.get() < 0)) {
                        throw new IOException("No space left");
                    }
                });
                attempt(write, store);
                ObjectStore.STEPS.remove("faults");
                // An expired commit cannot be reverted.
                if (lasting && write != Writes.REVERT) {
                    Writes.CLEAN_UP.apply(store);
                }
                recover(write, store);
            }
        }
        assertThat(copies).isGreaterThan(10);
    }

    @ParameterizedTest
    @EnumSource
    void aDiskThatFillsAtAnyPoint(Writes write) throws IOException {
        prepare(write);
        int room = 0;
        for (boolean failed = true; failed; room += 64) {
            try (FileSystem disk = Jimfs.newFileSystem(Configuration.unix().toBuilder()
                    .setBlockSize(64)
                    .setMaxSize(1 << 16)
                    .build())) {
                Path place = copy(disk.getPath("/g"));
                Path ballast = Files.write(
                        disk.getPath("/ballast"),
                        new byte[(int) Files.getFileStore(place).getUsableSpace() - room]);
                failed = !attempt(write, Store.at(place));
                Files.delete(ballast);
                recover(write, Store.at(place));
            }
        }
        assertThat(room).as("cleaning up needs no room").isGreaterThan(write == Writes.CLEAN_UP ? 0 : 500);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "objects://races"})
    void importsIngestionCompactionCleanUpAndReadersRace(String prefix) throws Exception {
        Store calm = Store.at(folder.resolve("calm"));
        Store store = Store.named(prefix + folder.resolve("raced"));
        Writes.prepare(calm);
        Writes.prepare(store);
        ObjectStore.STEPS.put("races", Thread::yield);
        AtomicBoolean writing = new AtomicBoolean(true);
        List<Callable<Void>> writers = writers(store);
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<?>> others = Stream.<Runnable>of(
                        () -> Compaction.run(store, GroupSettings.DEFAULTS),
                        () -> new ExpireCommits(store.storage()).allOlderThan(Duration.ofSeconds(2)),
                        () -> read(store))
                .<Future<?>>map(work -> threads.submit(() -> repeat(work, writing)))
                .toList();
        try {
            for (Future<Void> writer : threads.invokeAll(writers)) {
                writer.get();
            }
        } finally {
            writing.set(false);
            threads.shutdown();
        }
        for (Future<?> other : others) {
            other.get();
        }
        for (Callable<Void> writer : writers(calm)) {
            writer.call();
        }
        assertThat(Writes.contents(store)).isEqualTo(Writes.contents(calm));
    }

    @Test
    void aCompactionsCommitMayBeReplayed() throws IOException {
        prepare(Writes.COMPACT);
        Store store = Store.at(folder.resolve("original"));
        Compaction compaction = new Compaction(store, Compaction.begin(store), GroupSettings.DEFAULTS, false);
        List<GroupTask.Done> done =
                compaction.plan().stream().map(compaction::write).toList();

        assertThat(List.of(compaction.commit(done), compaction.commit(done))).containsOnly(true);
        assertThat(Writes.contents(store)).isEqualTo(before);
    }

    @Test
    void anObjectStoreWhoseListingsLagIsRefused() {
        Store store = (Store) GraphStore.at(URI.create("objects://lagging" + folder));
        assertThatThrownBy(() -> Writes.IMPORT.apply(store))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("consistent listings");
        assertThat(store.exists()).isFalse();
        assertThatThrownBy(() -> Store.named("nothing://here/g"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("plugin");
    }

    /** The writers' activities are disjoint, so the order of their commits changes nothing. */
    private static List<Callable<Void>> writers(Store store) {
        return IntStream.range(0, 3)
                .<Callable<Void>>mapToObj(writer -> () -> {
                    for (int i = 1; i <= 15; i++) {
                        if (writer == 0) {
                            Writes.stream(store, i);
                        } else {
                            Stores.add(
                                    store,
                                    true,
                                    List.of(
                                            Activity.edge(i, Op.ADD_EDGE, "pair", writer + "a" + i),
                                            Activity.edge(i, Op.ADD_EDGE, "pair", writer + "b" + i)));
                        }
                    }
                    return null;
                })
                .toList();
    }

    private static void repeat(Runnable work, AtomicBoolean writing) {
        while (writing.get()) {
            try {
                work.run();
                LockSupport.parkNanos(10_000_000);
            } catch (StoreException e) {
                assertThat(e).hasMessageContaining("expired");
            }
        }
    }

    private static void read(Store store) {
        assertThat(Stores.edges(store.opened(null), Snapshots.at(100)).stream()
                        .filter(edge -> edge.src().equals("pair"))
                        .count())
                .isEven();
    }

    private void prepare(Writes write) throws IOException {
        Store original = Store.at(folder.resolve("original"));
        Writes.prepare(original);
        Compaction.run(original, GroupSettings.DEFAULTS);
        Writes.importOnce(original, "late", 1);
        before = Writes.contents(original);
        Store unharmed = Store.at(copy(folder.resolve("unharmed")));
        write.apply(unharmed);
        after = Writes.contents(unharmed);
    }

    private static boolean attempt(Writes write, Store store) {
        try {
            write.apply(store);
            return true;
        } catch (IOException | StoreException e) {
            assertThat(e).hasMessageContaining("space");
            return false;
        }
    }

    private void recover(Writes write, Store store) throws IOException {
        assertThat(Writes.contents(store)).isIn(before, after);
        write.apply(store);
        assertThat(Writes.contents(store)).isEqualTo(after);
    }

    private Path copy(Path target) throws IOException {
        Path original = folder.resolve("original");
        for (Path file : Stores.files(original)) {
            Path copy = target.resolve(original.relativize(file).toString());
            Files.copy(file, Files.createDirectories(copy.getParent()).resolve(copy.getFileName()));
        }
        return target;
    }
}
