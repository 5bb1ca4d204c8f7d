package dev.varve.state.internal.stream;

import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.OpenSegments;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Commits a topic's activities for the run that {@link #claim} made its owner, until another run claims it. */
public final class StreamWriter {
    private final Storage storage;
    private final String owner;
    private final OpenSegments segments;

    public StreamWriter(Storage storage, String owner) {
        this.storage = storage;
        this.owner = owner;
        segments = new OpenSegments(storage);
    }

    /**
     * Makes a new run the owner of a topic, and creates the graph if there is none. The function {@code start} checks
     * the graph's entry for the topic, if any, and returns where to start reading.
     */
    public static StreamEntry claim(
            Store store,
            String owner,
            boolean directed,
            TimeScale scale,
            String topic,
            String topicId,
            Span period,
            Function<Optional<StreamEntry>, StreamPosition> start) {

        try (ScratchFolder scratch = store.writable(directed).scratch()) {
            Manifest claimed = new CommitLog(store.storage()).commit(scratch, directed, next -> {
                next.requireDirection(directed);
                if (next.scale() != TimeScale.UNTIMED && next.scale().isCalendar() != scale.isCalendar()) {
                    throw BadInputException.of(
                            "the graph's times are %s, which was fixed when it was created; leave out {time-unit}, or use a new graph.",
                            scale.isCalendar() ? "counters" : "dates");
                }
                Optional<StreamEntry> known = next.stream(topic);
                StreamPosition position = start.apply(known);
                Optional<StreamEntry> same = known.filter(old -> old.topicId().equals(topicId));
                StreamEntry entry = same.orElse(StreamEntry.unread(topic, topicId, next.sources(), period));
                if (!entry.period().equals(period)) {
                    throw BadInputException.of(
                            "the graph seals the topic %s every %s; give that as {snapshot-every}. Queries can still ask for any time.",
                            quote(topic), entry.period().format(scale));
                }
                return next.withSources(same.isEmpty() ? 1 : 0, scale)
                        .withStream(entry.ownedBy(owner).advanced(position, StreamCounts.NONE, entry.seals()));
            });
            return claimed.stream(topic).orElseThrow();
        } catch (IOException e) {
            throw StoreException.failed("write to " + store, e);
        }
    }

    /** @throws StreamConflictException if another run has claimed the topic */
    public StreamEntry entry() throws IOException {
        String gone = storage.describe("") + " is gone; start the job again.";
        return own(new CommitLog(storage).latest().orElseThrow(() -> new StreamConflictException(gone)));
    }

    /**
     * Commits a committable with the seals that it makes or revises, unless the store already has it.
     *
     * @throws StreamConflictException if another run owns the topic, or the store is not at the committable's start
     */
    public Optional<Manifest> commit(StreamCommittable committable) throws IOException {
        try (ScratchFolder scratch = storage.scratch()) {
            // By the last erasure, since no other commit changes the counts.
            Map<Long, List<Seal>> counted = new HashMap<>();
            return new CommitLog(storage).commitIf(scratch, next -> {
                StreamEntry entry = own(next);
                if (entry.position().covers(committable.to())) {
                    return Optional.empty();
                }
                boolean continues = entry.position().covers(committable.from())
                        && committable.from().covers(entry.position());
                if (!continues || !isPublished(committable)) {
                    throw new StreamConflictException(
                            "the checkpoint or savepoint does not belong to " + storage.describe("")
                                    + " as it is now; start without it, since the store records where to resume.");
                }
                Manifest added = next.withNewActivities(committable.segments());
                if (!counted.containsKey(next.lastErasure())) {
                    counted.put(next.lastErasure(), new SealCounter(segments, added, entry).count(committable));
                }
                List<Seal> own = requireNonNull(counted.get(next.lastErasure())).stream()
                        .map(seal -> seal.inCommit(next.number()))
                        .toList();
                ChainedList<Seal> seals = entry.seals().with(own, storage, scratch);
                StreamEntry updated = entry.advanced(committable.to(), committable.counts(), seals);
                return Optional.of(added.withStream(updated));
            });
        }
    }

    private boolean isPublished(StreamCommittable committable) throws IOException {
        for (SegmentEntry segment : committable.segments()) {
            if (!storage.exists(segment.name())) {
                return false;
            }
        }
        return true;
    }

    private StreamEntry own(Manifest manifest) {
        return manifest.streams().stream()
                .filter(entry -> entry.owner().equals(owner))
                .findFirst()
                .orElseThrow(() -> new StreamConflictException(lostClaim(manifest)));
    }

    private String lostClaim(Manifest manifest) {
        boolean erased = manifest.lastErasure() > 0
                && manifest.streams().stream().anyMatch(entry -> entry.owner().isEmpty());
        return erased
                ? "an erase has deleted activities that this job had not yet committed to " + storage.describe("")
                        + "; start it again without a checkpoint or savepoint."
                : "another job has taken over this topic in " + storage.describe("")
                        + "; run only one for each graph and topic.";
    }
}
