package dev.varve.algorithms.program;

import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.schemas.Internal;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.query.Direction;
import java.util.List;

/** An immutable copy of a {@link Description}, for the engine. */
@Internal
public record ProgramFacts(
        String name,
        String summary,
        ResultColumn column,
        List<Parameter<String>> parameters,
        boolean weighted,
        boolean monotone,
        Direction direction,
        List<Combiner> aggregates,
        int lookBack) {}
