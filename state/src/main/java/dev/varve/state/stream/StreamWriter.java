package dev.varve.state.stream;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphStore;
import dev.varve.state.StoreException;
import dev.varve.state.commit.CommitLog;
import dev.varve.state.commit.Manifest;
import dev.varve.state.commit.Seal;
import dev.varve.state.commit.SegmentEntry;
import dev.varve.state.commit.StreamCounts;
import dev.varve.state.commit.StreamEntry;
import dev.varve.state.commit.StreamPosition;
import dev.varve.state.storage.Scratch;
import dev.varve.state.storage.Storage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One run's right to commit a topic's activities. It lapses when another run claims the topic. */
public final class StreamWriter {
    private final Storage storage;
    private final CommitLog commits;
    private final String owner;

    /** @param owner as in the entry that {@link #claim} returned */
    public StreamWriter(Storage storage, String owner) {
        this.storage = storage;
        this.owner = owner;
        commits = new CommitLog(storage);
    }

    /**
     * Commits that a new run takes in a topic, and makes the graph if there is none.
     *
     * @param start given the graph's entry for the topic, if it has one, checks it and returns where to read from
     */
    public static StreamEntry claim(
            GraphStore store,
            String owner,
            boolean directed,
            TimeScale scale,
            String topic,
            String topicId,
            Span period,
            Function<Optional<StreamEntry>, StreamPosition> start) {

        try (Scratch scratch = store.writable(directed).scratch()) {
            Manifest claimed = new CommitLog(store.storage()).commit(scratch, directed, next -> {
                next.requireDirection(directed);
                if (next.scale() != TimeScale.UNTIMED && next.scale().isCalendar() != scale.isCalendar()) {
                    throw new BadInputException("the graph's times are " + (scale.isCalendar() ? "counters" : "dates")
                            + ", which was fixed when it was created; leave out --time-unit, or use a new graph.");
                }
                Optional<StreamEntry> known = next.stream(topic);
                StreamPosition position = start.apply(known);
                Optional<StreamEntry> same =
                        known.filter(entry -> entry.topicId().equals(topicId));
                if (same.isEmpty()) {
                    return next.withSources(1, scale)
                            .withStream(new StreamEntry(
                                    topic,
                                    topicId,
                                    next.sources(),
                                    period,
                                    owner,
                                    position,
                                    StreamCounts.NONE,
                                    Seal.CHAIN.empty()));
                } else if (!same.get().period().equals(period)) {
                    throw new BadInputException("the graph seals the topic " + quote(topic) + " every "
                            + same.get().period().format(scale)
                            + "; give that as --snapshot-every. Queries may ask for any times all the same.");
                }
                return next.withSources(0, scale)
                        .withStream(same.get()
                                .ownedBy(owner)
                                .advanced(
                                        position, StreamCounts.NONE, same.get().seals()));
            });
            return claimed.stream(topic).orElseThrow();
        } catch (IOException e) {
            throw StoreException.failed("write to " + store, e);
        }
    }

    /** @throws StreamConflict if another run has claimed the topic */
    public StreamEntry entry() throws IOException {
        return own(commits.latest()
                .orElseThrow(() -> new StreamConflict(storage.describe("") + " is gone; start the job again.")));
    }

    /**
     * Commits an advance, unless the store already has it.
     *
     * @throws StreamConflict if another run has claimed the topic, or the advance does not start where the store ends
     */
    public Optional<Manifest> commit(StreamAdvance advance) throws IOException {
        try (Scratch scratch = storage.scratch()) {
            return commits.commitIf(scratch, next -> {
                StreamEntry entry = own(next);
                if (entry.position().covers(advance.to())) {
                    return Optional.empty();
                } else if (!(entry.position().covers(advance.from())
                                && advance.from().covers(entry.position()))
                        || !isPublished(advance)) {
                    throw mismatch();
                }
                List<Seal> seals = advance.seals().stream()
                        .map(seal -> seal.inCommit(next.number()))
                        .toList();
                return Optional.of(next.withNewActivities(advance.segments())
                        .withStream(entry.advanced(
                                advance.to(), advance.counts(), entry.seals().with(seals, storage, scratch))));
            });
        }
    }

    /** The error for a checkpoint that has read records which the store lacks. */
    public StreamConflict mismatch() {
        return new StreamConflict("the checkpoint or savepoint does not belong to " + storage.describe("")
                + " as it is now; start without it, since the store knows where to go on.");
    }

    private boolean isPublished(StreamAdvance advance) throws IOException {
        for (SegmentEntry segment : advance.segments()) {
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
                .orElseThrow(() -> new StreamConflict("another job has taken over this topic in " + storage.describe("")
                        + "; run only one for each graph and topic."));
    }
}
