package dev.varve.formats.input;

import dev.varve.schemas.BadInputException;
import java.io.IOException;

/** Calls the libraries that decode files. They trust a file's sizes, so a damaged one can make them throw almost anything. */
public final class Libraries {
    public static final String DAMAGED = "it is damaged, or holds no records";

    /** A call into a library. */
    public interface Decoding<T> {
        T run() throws IOException;
    }

    private Libraries() {}

    public static <T> T decoding(Decoding<T> work) throws IOException {
        try {
            return work.run();
        } catch (RuntimeException | StackOverflowError e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof BadInputException known) {
                    throw known;
                }
            }
            throw new IOException(DAMAGED, e);
        } catch (OutOfMemoryError e) {
            String advice =
                    "if the file is intact, save it in smaller blocks, or allow a larger heap, as in {xmx=16g}.";
            throw BadInputException.of(e, "a block of the file is larger than the heap; " + advice);
        }
    }
}
