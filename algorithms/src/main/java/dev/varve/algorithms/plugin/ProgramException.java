package dev.varve.algorithms.plugin;

import dev.varve.schemas.VarveException;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** A user's program threw an exception. */
public final class ProgramException extends VarveException {
    private ProgramException(Class<?> program, Throwable cause) {
        super(
                program.getName() + " failed with " + cause
                        + Stream.of(cause.getStackTrace())
                                .filter(frame -> frame.getClassName().startsWith(program.getName()))
                                .findFirst()
                                .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
                                .orElse("")
                        + "; fix the program.",
                cause);
    }

    static <T> T guard(Class<?> program, Callable<T> work) {
        try {
            return work.call();
        } catch (VarveException | CancellationException e) {
            throw e;
        } catch (Exception | LinkageError | StackOverflowError | AssertionError e) {
            throw new ProgramException(program, e);
        }
    }
}
