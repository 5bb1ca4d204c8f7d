package dev.varve.ingestjob;

import dev.varve.kafka.client.RecordSender;
import dev.varve.schemas.Spelling;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.maintenance.BackgroundMaintenance;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** After each commit, publishes its seals and triggers background maintenance. */
final class PostCommitActions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PostCommitActions.class);

    private final IngestPlan plan;
    private final @Nullable RecordSender sender;
    private final BackgroundMaintenance maintenance;
    private final RangeWatch range;

    PostCommitActions(IngestPlan plan) {
        this.plan = plan;
        IngestSettings settings = plan.settings();
        Consumer<Exception> warn = failure -> LOG.warn("Maintenance of the store failed and will be retried.", failure);
        maintenance = new BackgroundMaintenance(plan.openStore(), settings.retain(), warn);
        range = new RangeWatch(plan.openStore());
        sender = settings.changesTopic().isEmpty() ? null : new RecordSender(settings.kafka());
    }

    /** Republishes the last commit's seals, since a run may have died before sending them. Earlier ones were sent. */
    void repeatLastSeals(StreamEntry stream) {
        List<Seal> recent = stream.seals().recent();
        publish(recent.stream()
                .filter(seal -> seal.commit() == recent.get(recent.size() - 1).commit())
                .toList());
    }

    void committed(Manifest manifest, long activities) {
        publish(manifest.stream(plan.settings().topic()).orElseThrow().seals().recent().stream()
                .filter(seal -> seal.commit() == manifest.number())
                .toList());
        maintenance.committed(manifest, activities);
        if (LOG.isWarnEnabled()) {
            range.poll().ifPresent(warning -> LOG.warn("Warning: {}", warning.spell(Spelling.COMMAND_LINE)));
        }
    }

    @Override
    public void close() {
        try (RecordSender closing = sender) {
            maintenance.close();
        }
    }

    private void publish(List<Seal> seals) {
        if (sender != null && !seals.isEmpty()) {
            for (Seal seal : seals) {
                ChangeRecord change = ChangeRecord.seal(seal, plan.settings());
                sender.send(new ProducerRecord<>(plan.settings().changesTopic(), change.key, change.value));
            }
            sender.flush();
        }
    }
}
