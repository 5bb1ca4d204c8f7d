package dev.varve.state.internal.segment;

import dev.varve.schemas.Activity;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns any number of activities into one segment within a budget of heap: an external merge sort whose runs are
 * segments themselves, so that ids spill along with the activities.
 */
public final class SegmentSorter {
    /** The heap that a run takes while it is merged. */
    private static final int BYTES_PER_RUN = 4 << 20;

    /** A row with all its columns, and with room for sorting it. */
    private static final int MAX_BYTES_PER_ROW = 128;

    /** The buffer has at least this many pages, so that a new one exceeds the budget only a little. */
    private static final int MIN_PAGES = 8;

    private static final int ROWS_PER_CHECK = 16;
    private static final int MAX_ROWS = 1 << 30;

    private final boolean directed;
    private final ScratchFolder scratch;
    private final long bufferBytes;
    private final int maxFanIn;
    private final List<Path> runs = new ArrayList<>();
    private SegmentBuffer buffer;

    private long activities;

    public SegmentSorter(boolean directed, ScratchFolder scratch, long heapBytes) {
        this.directed = directed;
        this.scratch = scratch;
        bufferBytes = heapBytes;
        maxFanIn = (int) Math.max(24, Math.min(128, heapBytes / BYTES_PER_RUN));
        buffer = newBuffer();
    }

    public long activities() {
        return activities;
    }

    /** As {@link SegmentBuffer#add}. */
    public void add(Activity activity, long source, long position) throws IOException {
        buffer.add(activity, source, position);
        activities++;
        // A row without properties is small, so the size need not be worked out for each.
        boolean due =
                buffer.size() % ROWS_PER_CHECK == 0 || !activity.properties().isEmpty();
        if (due && (buffer.bytes() > bufferBytes || buffer.size() == MAX_ROWS)) {
            spill();
        }
    }

    /** Writes the segment to a scratch file. */
    public Path finish() throws IOException {
        Grid grid = Grid.forActivities(activities);
        if (runs.isEmpty()) {
            Path path = scratch.newPath();
            buffer.writeTo(path, grid);
            return path;
        }
        spill();

        List<Path> level = runs;
        while (level.size() > maxFanIn) {
            // Only adjacent runs are merged, which keeps the order of activities with equal order keys.
            List<Path> merged = new ArrayList<>();
            for (int i = 0; i < level.size(); i += maxFanIn) {
                merged.add(merge(level.subList(i, Math.min(level.size(), i + maxFanIn)), Grid.SEQUENTIAL));
            }
            level = merged;
        }
        return merge(level, grid);
    }

    private SegmentBuffer newBuffer() {
        return new SegmentBuffer(directed, bufferBytes / MIN_PAGES / MAX_BYTES_PER_ROW);
    }

    private void spill() throws IOException {
        Path path = scratch.newPath();
        runs.add(path);
        buffer.writeTo(path, Grid.SEQUENTIAL);
        buffer = newBuffer();
    }

    private Path merge(List<Path> paths, Grid grid) throws IOException {
        List<Segment> segments = new ArrayList<>();
        for (Path path : paths) {
            segments.add(Segment.open(path));
        }
        Path merged = Segments.merge(segments, grid, scratch);
        for (Path path : paths) {
            Files.delete(path);
        }
        return merged;
    }
}
