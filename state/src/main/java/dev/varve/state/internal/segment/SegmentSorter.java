package dev.varve.state.internal.segment;

import dev.varve.schemas.Activity;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Turns any number of activities into one segment within a budget of heap: an external merge sort whose runs are
 * segments themselves, so that ids spill along with the activities. One run is sorted while the next fills.
 */
public final class SegmentSorter implements AutoCloseable {
    /** The heap that a run takes while it is merged. */
    private static final int BYTES_PER_RUN = 4 << 20;

    private static final long MAX_BUFFER = 320L << 20;

    private final boolean directed;
    private final ScratchFolder scratch;
    private final long bufferBytes;
    private final int maxFanIn;
    private final List<Path> runs = new ArrayList<>();
    private SegmentBuffer buffer;
    private @Nullable SegmentBuffer spilled;
    private CompletableFuture<?> spilling = CompletableFuture.completedFuture(null);
    private long activities;

    public SegmentSorter(boolean directed, ScratchFolder scratch, long heapBytes) {
        this.directed = directed;
        this.scratch = scratch;
        // Two buffers, either of which may be growing by half.
        bufferBytes = Math.min(MAX_BUFFER, heapBytes / 4);
        maxFanIn = (int) Math.max(24, Math.min(128, heapBytes / BYTES_PER_RUN));
        buffer = new SegmentBuffer(directed);
    }

    public long activities() {
        return activities;
    }

    /** As {@link SegmentBuffer#add}. */
    public void add(Activity activity, long source, long position) throws IOException {
        buffer.add(activity, source, position);
        activities++;
        if (buffer.bytesAfterGrowth() > bufferBytes) {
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
        awaitSpill();
        buffer = new SegmentBuffer(directed);
        spilled = null;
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

    /** Waits for a run that is still being written, so that the scratch folder can be deleted. */
    @Override
    public void close() {
        spilling.exceptionally(ignored -> null).join();
    }

    private void spill() throws IOException {
        awaitSpill();
        SegmentBuffer full = buffer;
        Path path = scratch.newPath();
        runs.add(path);
        buffer = full.successor(spilled);
        spilled = full;
        spilling = CompletableFuture.runAsync(() -> {
            try {
                full.writeTo(path, Grid.SEQUENTIAL);
            } catch (IOException e) {
                throw new CompletionException(e);
            }
        });
    }

    private void awaitSpill() throws IOException {
        try {
            spilling.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw e;
        }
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
