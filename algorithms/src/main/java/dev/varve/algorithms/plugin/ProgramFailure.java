package dev.varve.algorithms.plugin;

import dev.varve.schemas.VarveException;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** A user's program threw an exception. */
final class ProgramFailure extends VarveException {
    private ProgramFailure(Class<?> program, Throwable cause) {
        super(
                program.getName() + " failed with " + cause
                        + Stream.of(cause.getStackTrace())
                                .filter(frame -> frame.getClassName().startsWith(program.getName()))
                                .findFirst()
                                .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
                                .orElse("")
                        + "; run again with --verbose for the whole trace.",
                cause);
    }

    static <T> T guard(Class<?> program, Callable<T> work) {
        try {
            return work.call();
        } catch (VarveException | CancellationException e) {
            throw e;
        } catch (Exception | LinkageError | StackOverflowError | AssertionError e) {
            throw new ProgramFailure(program, e);
        }
    }
}
