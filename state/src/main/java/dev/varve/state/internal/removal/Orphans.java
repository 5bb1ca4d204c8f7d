package dev.varve.state.internal.removal;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The files that no commit lists. They were left by killed writers, or belong to a commit in progress, and either kind
 * may hold erased data. They are listed before an erasure's commit and deleted after it. A writer that finds such a commit
 * ahead of its own therefore must not rely on files that it has published.
 *
 * <p>A streaming job cannot write a segment again once it is in a checkpoint. So its segments are spared, unless they hold
 * selected activities. The job then loses its claim, and reads them from Kafka again when it is started anew.
 */
final class Orphans {
    private final Set<String> names;
    private final Map<String, Content> segments = new HashMap<>();
    private final List<String> incomplete = new ArrayList<>();

    /** @param first the order key of any one activity */
    private record Content(OrderKey first, boolean selected) {
        boolean isPendingIn(StreamEntry stream) {
            return first.rank() == stream.rank()
                    && first.position() >= stream.position().offset(first.partition());
        }
    }

    Orphans(Storage storage, ActivitySelection selection) throws IOException {
        names = new ExpireCommits(storage).unlisted();
        for (String name : List.copyOf(names)) {
            try {
                if (name.startsWith("segments/")) {
                    segments.put(name, read(new Segment(storage.open(name), 0), selection));
                }
            } catch (NoSuchFileException | StoreException goneOrIncomplete) {
                // A young file may be an upload that has not ended.
                if (!Erasure.isOlderThanAMinute(storage, name)) {
                    names.remove(name);
                    incomplete.add(name);
                }
            }
        }
    }

    /** The young files that cannot be read, and are left alone. */
    List<String> incomplete() {
        return incomplete;
    }

    /** Whether any holds selected activities, other than a topic's that are yet to be committed. */
    boolean anySelected(Manifest newest) {
        return segments.values().stream()
                .anyMatch(
                        content -> content.selected && newest.streams().stream().noneMatch(content::isPendingIn));
    }

    /** Whether a topic's job is about to lose a segment. */
    boolean affect(StreamEntry stream) {
        return segments.values().stream().anyMatch(content -> content.selected && content.isPendingIn(stream));
    }

    /** Those to delete after an erasure's commit. */
    Set<String> obsoleteAfter(Manifest erasure) {
        Set<String> obsolete = new HashSet<>(names);
        segments.forEach((name, content) -> {
            if (!content.selected && erasure.streams().stream().anyMatch(content::isPendingIn)) {
                obsolete.remove(name);
            }
        });
        return obsolete;
    }

    private static Content read(Segment segment, ActivitySelection selection) {
        Segments history = Segments.of(segment);
        ActivityCursor cursor = history.read(Region.ALL);
        return new Content(
                cursor.next() ? cursor.orderKey() : new OrderKey(0, 0, -1, 0),
                selection.find(history).count() > 0);
    }
}
