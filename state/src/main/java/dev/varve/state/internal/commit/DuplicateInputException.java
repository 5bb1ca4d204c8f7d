package dev.varve.state.internal.commit;

import dev.varve.schemas.VarveException;
import java.util.List;

/** Nothing was committed, because the graph has taken in some of the input before. */
public final class DuplicateInputException extends VarveException {
    private final transient List<Receipt> earlier;

    public DuplicateInputException(List<Receipt> earlier) {
        super("commit " + earlier.get(0).commit() + " took this in already.", null);
        this.earlier = earlier;
    }

    /** The newest first. */
    public List<Receipt> earlier() {
        return earlier;
    }
}
