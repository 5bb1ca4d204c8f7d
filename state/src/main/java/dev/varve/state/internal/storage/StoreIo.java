package dev.varve.state.internal.storage;

import dev.varve.state.StoreException;
import java.io.IOException;

/** An operation on a store's files. */
public interface StoreIo<T> {
    T run() throws IOException;

    /** Runs an operation, and reports an I/O error as a {@link StoreException} that says "cannot" and the action. */
    static <T> T call(String action, StoreIo<T> operation) {
        try {
            return operation.run();
        } catch (IOException e) {
            throw StoreException.failed(action, e);
        }
    }
}
