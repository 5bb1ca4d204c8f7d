package dev.varve.ingestjob;

import dev.varve.kafka.client.RecordSender;
import dev.varve.state.StoreException;
import dev.varve.state.commit.Manifest;
import dev.varve.state.commit.Seal;
import dev.varve.state.commit.SegmentEntry;
import dev.varve.state.commit.SegmentMerging;
import dev.varve.state.commit.StreamEntry;
import dev.varve.state.stream.StreamBatch;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What follows a commit: its seals are published, and small segments are merged in the background. */
final class AfterCommit implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AfterCommit.class);

    private final IngestPlan plan;
    private final @Nullable RecordSender sender;
    private final ExecutorService background =
            Executors.newSingleThreadExecutor(work -> new Thread(work, "varve-merge"));
    private final AtomicBoolean merging = new AtomicBoolean();

    AfterCommit(IngestPlan plan) {
        this.plan = plan;
        sender = plan.settings().changesTopic().isEmpty()
                ? null
                : new RecordSender(plan.settings().kafka());
    }

    /** A run may have died between its last commit and publishing that commit's seals, but of no earlier one. */
    void repeatLastSeals(StreamEntry stream) {
        List<Seal> recent = stream.seals().recent();
        publish(recent.stream()
                .filter(seal -> seal.commit() == recent.get(recent.size() - 1).commit())
                .toList());
    }

    void committed(Manifest manifest, StreamBatch batch) {
        publish(batch.seals().stream()
                .map(seal -> seal.inCommit(manifest.number()))
                .toList());
        List<SegmentEntry> due = SegmentMerging.due(manifest);
        if (!due.isEmpty() && merging.compareAndSet(false, true)) {
            background.execute(() -> merge(due));
        }
    }

    @Override
    public void close() {
        background.shutdownNow();
        try (RecordSender closing = sender) {
            background.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void publish(List<Seal> seals) {
        if (sender != null && !seals.isEmpty()) {
            for (Seal seal : seals) {
                Change change = Change.seal(seal, plan.settings());
                sender.send(new ProducerRecord<>(plan.settings().changesTopic(), change.key, change.value));
            }
            sender.flush();
        }
    }

    private void merge(List<SegmentEntry> due) {
        try {
            SegmentMerging.merge(plan.openStore().storage(), due);
        } catch (IOException | StoreException e) {
            LOG.warn("Segments were not merged; the next commit tries again.", e);
        } finally {
            merging.set(false);
        }
    }
}
