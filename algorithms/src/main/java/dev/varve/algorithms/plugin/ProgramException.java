package dev.varve.algorithms.plugin;

import dev.varve.schemas.VarveException;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** A user's program threw an exception. */
public final class ProgramException extends VarveException {
    private ProgramException(Class<?> program, Throwable cause) {
        super(program.getName() + " failed with " + cause + location(program, cause) + "; fix the program.", cause);
    }

    private static String location(Class<?> program, Throwable cause) {
        return Stream.of(cause.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith(program.getName()))
                .findFirst()
                .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("");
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
