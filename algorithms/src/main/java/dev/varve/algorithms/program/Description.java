package dev.varve.algorithms.program;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.schemas.Internal;
import dev.varve.schemas.Message;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.query.Direction;
import java.util.ArrayList;
import java.util.List;

/** How a program appears in the command and in SQL, and what it needs of the graph. Each method returns this object. */
public final class Description {
    private static final int MAX_LOOK_BACK = 32;

    private final String name;
    private final String summary;
    private final List<Parameter<String>> parameters = new ArrayList<>();
    private String column;
    private ResultColumn.Type type = ResultColumn.Type.SCORE;
    private boolean weighted;
    private boolean monotone;
    private Direction direction = Direction.OUT;
    private List<Combiner> aggregates = List.of();
    private int lookBack = 1;

    /** What a program's values are. */
    public enum Values {
        HIGHEST_IS_BEST,
        LOWEST_IS_BEST,
        /** The {@link Vertex#number numbers} of vertices, which are shown as their ids. */
        VERTICES
    }

    /** @param name small letters, digits and hyphens; it also names the column unless {@link #column} does */
    public Description(String name, String summary) {
        this.name = requireWord(name, '-');
        this.summary = summary;
        column = requireColumn(name.replace('-', '_'));
    }

    /** @param name small letters, digits and underscores */
    public Description column(String name, Values values) {
        column = requireColumn(name);
        type = switch (values) {
            case HIGHEST_IS_BEST -> ResultColumn.Type.SCORE;
            case LOWEST_IS_BEST -> ResultColumn.Type.DISTANCE;
            case VERTICES -> ResultColumn.Type.VERTEX;
        };
        return this;
    }

    /** Adds a parameter that must be given. */
    public Description parameter(String name, String help) {
        return parameter(name, "", help);
    }

    public Description parameter(String name, String defaultValue, String help) {
        parameters.add(
                new Parameter<>(requireWord(name, '-'), "X", ValueType.TEXT, Message.plain(help), defaultValue, false));
        return this;
    }

    /**
     * Asks for weights, which may be negative. A pair of vertices then has an arc for each of its labels and weights.
     */
    public Description weighted() {
        weighted = true;
        return this;
    }

    /**
     * Promises two things of a {@link VertexProgram} that combines by minimum or maximum. A message that does not beat
     * a vertex's value has the effect of none; and of two messages, the better is no worse after {@link
     * VertexProgram#along along}. Most messages are then dropped unseen. Paths and labels that only ever improve keep
     * this promise.
     */
    public Description monotone() {
        monotone = true;
        return this;
    }

    /** Along which of its arcs a vertex of a {@link VertexProgram} sends; by default those that leave it. */
    public Description direction(Direction direction) {
        this.direction = direction;
        return this;
    }

    /** Declares global aggregates, numbered from 0. Each snapshot has its own, and they start afresh in each round. */
    public Description aggregates(Combiner... combiners) {
        aggregates = List.of(combiners);
        return this;
    }

    /**
     * On how many earlier lanes a lane's result in a {@link LaneProgram} depends: 0 to 32, by default 1. Batches
     * overlap by so many snapshots, so that their size changes no answer.
     */
    public Description lookBack(int lanes) {
        if (lanes < 0 || lanes > MAX_LOOK_BACK) {
            throw new IllegalArgumentException(
                    "a program can look back 0 to " + MAX_LOOK_BACK + " lanes, not " + lanes);
        }
        lookBack = lanes;
        return this;
    }

    @Internal
    public ProgramFacts facts() {
        return new ProgramFacts(
                name,
                summary,
                new ResultColumn(column, type),
                List.copyOf(parameters),
                weighted,
                monotone,
                direction,
                aggregates,
                lookBack);
    }

    private static String requireColumn(String name) {
        if (name.equals("as_of") || name.equals("vertex")) {
            throw new IllegalArgumentException("every result has a column " + name + " already");
        }
        return requireWord(name, '_');
    }

    private static String requireWord(String word, char joiner) {
        if (!word.matches("[a-z][a-z0-9" + joiner + "]*")) {
            throw new IllegalArgumentException(
                    quote(word) + " must start with a small letter, and hold only those, digits and " + joiner);
        }
        return word;
    }
}
