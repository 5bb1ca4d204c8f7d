package dev.varve.state.internal.commit;

import dev.varve.schemas.VarveException;
import java.util.List;

/** Nothing was committed, because some of the input was imported before. */
public final class DuplicateInputException extends VarveException {
    private final transient List<Receipt> earlier;

    public DuplicateInputException(List<Receipt> earlier) {
        super("commit " + earlier.get(0).commit() + " already imported this input.", null);
        this.earlier = earlier;
    }

    /** The receipts of the earlier imports, newest first. */
    public List<Receipt> earlier() {
        return earlier;
    }
}
