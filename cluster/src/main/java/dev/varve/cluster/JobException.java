package dev.varve.cluster;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;
import java.util.Objects;
import org.apache.flink.util.SerializedThrowable;
import org.jspecify.annotations.Nullable;

/** Flink or a job on it failed, for a reason that is not one of Varve's own errors. */
public final class JobException extends VarveException {
    private JobException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Respells the parameters in a failure's message, for places where Flink displays the exception itself. */
    public static VarveException spelled(VarveException failure, Spelling spelling) {
        String text = failure.message().spell(spelling);
        if (text.equals(failure.getMessage())) {
            return failure;
        }
        return failure instanceof BadInputException
                ? new BadInputException(text)
                : new JobException(text, failure.getCause());
    }

    /**
     * What to throw for a failure: Varve's own error if one lies beneath Flink's wrappers, else one with the root cause.
     *
     * @throws OutOfMemoryError if that is the cause
     */
    public static RuntimeException of(String what, Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            cause = SerializedThrowable.get(cause, JobException.class.getClassLoader());
            if (cause instanceof VarveException) {
                return (RuntimeException) cause;
            } else if (cause instanceof OutOfMemoryError error) {
                throw error;
            }
            root = cause;
        }
        String reason = Objects.toString(root.getMessage(), root.getClass().getSimpleName());
        return new JobException(what + ": " + reason + "; run again with --verbose for the details.", failure);
    }
}
