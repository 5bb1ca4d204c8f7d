package dev.varve.server.http;

import dev.varve.algorithms.InsufficientMemoryException;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;

/** A request that ends with an RFC 9457 problem document. */
public final class Problem extends VarveException {
    private final int status;

    public Problem(int status, String detail) {
        super(detail, null);
        this.status = status;
    }

    static Problem of(Throwable failure) {
        if (failure instanceof Problem problem) {
            return problem;
        } else if (failure instanceof BadInputException bad) {
            return new Problem(400, bad.message().spell(Spelling.HTTP));
        } else if (failure instanceof InsufficientMemoryException) {
            return new Problem(
                    413,
                    "this needs more memory than one request may take; narrow it with window or label, or start the server with more --memory.");
        } else if (failure instanceof OutOfMemoryError) {
            return new Problem(503, "the server ran out of memory; narrow the query, or try again later.");
        }
        Message unexpected = new Message("something unexpected went wrong; see the server's output.");
        return new Problem(500, messageOr(failure, unexpected).spell(Spelling.HTTP));
    }

    int status() {
        return status;
    }
}
