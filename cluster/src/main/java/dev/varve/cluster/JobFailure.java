package dev.varve.cluster;

import dev.varve.schemas.VarveException;
import java.util.Objects;
import org.apache.flink.util.SerializedThrowable;

/** Flink or a job on it failed, for a reason that is not one of Varve's own errors. */
public final class JobFailure extends VarveException {
    private JobFailure(String message, Throwable cause) {
        super(message, cause);
    }

    /**
     * What to throw for a failure: Varve's own error if one lies beneath Flink's wrappers, else one with the root cause.
     *
     * @throws OutOfMemoryError if that is the cause
     */
    public static RuntimeException of(String what, Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            cause = SerializedThrowable.get(cause, JobFailure.class.getClassLoader());
            if (cause instanceof VarveException) {
                return (RuntimeException) cause;
            } else if (cause instanceof OutOfMemoryError error) {
                throw error;
            }
            root = cause;
        }
        return new JobFailure(
                what + ": "
                        + Objects.toString(root.getMessage(), root.getClass().getSimpleName())
                        + "; run again with --verbose for the details.",
                failure);
    }
}
