package dev.varve.ingestjob;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Removes the checkpoints in a store that were made before an erasure. Jobs can resume from the store alone. */
public final class CheckpointErasure {
    private static final String FOLDER = "checkpoints";
    private static final Duration WAIT_FOR_JOB = Duration.ofMinutes(2);

    /** Long enough for a job on a cluster to finish the checkpoint that it was writing. It starts no other. */
    private static final Duration WAIT_FOR_UPLOAD = Duration.ofSeconds(3);

    private CheckpointErasure() {}

    /**
     * A job in a process of this machine deletes its own checkpoints and starts anew, and this waits for that.
     *
     * @return the topics whose jobs on a cluster had checkpoints here, and so stop
     * @throws StoreException if such a job does not react
     */
    public static List<String> before(long erasure, Store store) {
        Storage storage = store.storage();
        return StoreIo.call("delete the checkpoints of " + store, () -> {
            List<String> stopped = new ArrayList<>();
            for (String topic : storage.list(FOLDER)) {
                String folder = FOLDER + "/" + topic;
                if (storage.exists(folder + "/cluster")) {
                    LockSupport.parkNanos(WAIT_FOR_UPLOAD.toNanos());
                    storage.deleteFolder(folder + "/cluster");
                    stopped.add(topic);
                }
                if (storage instanceof LocalStorage local && storage.exists(folder + "/jobs")) {
                    clearEmbedded(local.root().resolve(FOLDER), topic, erasure);
                }
            }
            return stopped;
        });
    }

    private static void clearEmbedded(Path root, String topic, long erasure) throws IOException {
        long deadline = System.nanoTime() + WAIT_FOR_JOB.toNanos();
        while (!CheckpointFolder.isAfter(root.resolve(topic), erasure)) {
            try (CheckpointFolder free = new CheckpointFolder(root, topic)) {
                free.clearIfBefore(erasure);
            } catch (BadInputException jobIsRunning) {
                if (deadline - System.nanoTime() < 0) {
                    throw new StoreException(
                            "the activities are erased, but the job that ingests " + quote(topic)
                                    + " has kept its checkpoints; stop it.",
                            jobIsRunning);
                }
                LockSupport.parkNanos(100_000_000);
            }
        }
    }
}
