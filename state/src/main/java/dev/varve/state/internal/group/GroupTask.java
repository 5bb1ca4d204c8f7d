package dev.varve.state.internal.group;

import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.segment.Region;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An independent task that writes one file of the group that spans {@code (start, end]}. See {@link GroupEntry}. */
public record GroupTask(Kind kind, long start, long end) implements Serializable {
    /** Which of a group's files. */
    enum Kind {
        BASE,
        BY_VERTEX,
        BY_TIME
    }

    /** A task's published file; null for an empty base. */
    public record Done(GroupTask task, @Nullable SegmentEntry file) implements Serializable {}

    Region region() {
        return Region.ALL.between(start == GroupEntry.BEGINNING ? start : start + 1, end);
    }
}
