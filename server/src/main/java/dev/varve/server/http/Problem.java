package dev.varve.server.http;

import dev.varve.algorithms.MemoryShortage;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.VarveException;

/** A request that ends with an RFC 9457 problem document. */
public final class Problem extends VarveException {
    private final int status;

    public Problem(int status, String detail) {
        super(detail, null);
        this.status = status;
    }

    public static Problem of(Throwable failure) {
        if (failure instanceof Problem problem) {
            return problem;
        } else if (failure instanceof BadInputException) {
            return new Problem(400, withoutDashes(String.valueOf(failure.getMessage())));
        } else if (failure instanceof MemoryShortage) {
            return new Problem(
                    413,
                    "this needs more memory than one request may take; narrow it with window or label, or start the server with more --memory.");
        } else if (failure instanceof OutOfMemoryError) {
            return new Problem(503, "the server ran out of memory; narrow the question, or try again later.");
        }
        return new Problem(
                500,
                failure instanceof VarveException
                        ? String.valueOf(failure.getMessage())
                        : "something unforeseen went wrong; see the server's output.");
    }

    /** A message names flags, which here are query parameters. Users' text, in quotes, stays as it is. */
    public static String withoutDashes(String message) {
        return message.replaceAll("((?<!\\w)'[^']*')|(?<![\\w-])--(?=[a-z])", "$1");
    }

    public int status() {
        return status;
    }
}
