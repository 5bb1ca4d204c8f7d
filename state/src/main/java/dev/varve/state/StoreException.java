package dev.varve.state;

import dev.varve.schemas.Internal;
import dev.varve.schemas.Message;
import dev.varve.schemas.VarveException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A store cannot be read or written. The message names the file and how to fix the problem. */
public final class StoreException extends VarveException {
    @Internal
    public StoreException(String message) {
        super(message, null);
    }

    @Internal
    public StoreException(String message, Throwable cause) {
        super(message, cause);
    }

    @Internal
    public StoreException(Message message, @Nullable Throwable cause) {
        super(message, cause);
    }

    @Internal
    public static StoreException damaged(String file, String how) {
        return new StoreException(file + " is damaged (" + how + "); restore it from a backup.");
    }

    @Internal
    public static StoreException failed(String action, IOException cause) {
        String reason = Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
        if (cause instanceof AccessDeniedException) {
            reason = "permission denied on " + reason;
        } else if (cause instanceof NoSuchFileException) {
            reason += " is missing";
        }
        return new StoreException(
                "cannot " + action + ": " + reason + "; check the folder, its permissions and the free space.", cause);
    }
}
