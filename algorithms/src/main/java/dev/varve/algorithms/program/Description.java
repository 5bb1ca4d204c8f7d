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

/** How a program appears in the command and in SQL, and what it needs from the graph. Calls can be chained. */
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

    /** What a program's values mean, which decides how they are ranked and shown. */
    public enum Values {
        /** Scores: the top rows are those with the highest values. */
        HIGHEST_IS_BEST,
        /** Costs or distances: the top rows are those with the lowest values. */
        LOWEST_IS_BEST,
        /** The {@link Vertex#number numbers} of vertices, which are shown as their ids. */
        VERTICES
    }

    /**
     * Describes a program with one result column, in which the highest value is the best.
     *
     * @param name lower-case letters, digits and hyphens; it also names the column unless {@link #column} is called
     * @param summary one sentence for the help text
     */
    public Description(String name, String summary) {
        this.name = requireWord(name, '-');
        this.summary = summary;
        column = requireColumn(name.replace('-', '_'));
    }

    /** Sets the result column's name (lower-case letters, digits and underscores) and what its values mean. */
    public Description column(String name, Values values) {
        column = requireColumn(name);
        type = switch (values) {
            case HIGHEST_IS_BEST -> ResultColumn.Type.SCORE;
            case LOWEST_IS_BEST -> ResultColumn.Type.DISTANCE;
            case VERTICES -> ResultColumn.Type.VERTEX;
        };
        return this;
    }

    /** Adds a required parameter. Its name consists of lower-case letters, digits and hyphens. */
    public Description parameter(String name, String help) {
        return parameter(name, "", help);
    }

    /** Adds a parameter with a default value. An empty default makes the parameter required. */
    public Description parameter(String name, String defaultValue, String help) {
        parameters.add(
                new Parameter<>(requireWord(name, '-'), "X", ValueType.TEXT, Message.plain(help), defaultValue, false));
        return this;
    }

    /** Requests edge weights, which may be negative. A pair of vertices then has one arc per label and weight. */
    public Description weighted() {
        weighted = true;
        return this;
    }

    /**
     * Declares that a {@link VertexProgram} with a minimum or maximum combiner has two properties. First, a message
     * that does not beat a vertex's value has the same effect as no message. Second, the better of two messages is
     * still no worse after {@link VertexProgram#along along}. The engine can then skip most messages. Shortest paths,
     * and labels that only ever improve, have both properties.
     */
    public Description monotone() {
        monotone = true;
        return this;
    }

    /** Sets the arcs along which a {@link VertexProgram} sends messages; by default the outgoing ones. */
    public Description direction(Direction direction) {
        this.direction = direction;
        return this;
    }

    /** Declares global aggregates, numbered from 0. Each snapshot has its own, and they are reset in each round. */
    public Description aggregates(Combiner... combiners) {
        aggregates = List.of(combiners);
        return this;
    }

    /**
     * Sets how many earlier lanes a lane's result in a {@link LaneProgram} depends on: 0 to 32, by default 1. Batches
     * overlap by this many snapshots, so that the batch size does not affect the results.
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
        ResultColumn result = new ResultColumn(column, type);
        return new ProgramFacts(
                name, summary, result, List.copyOf(parameters), weighted, monotone, direction, aggregates, lookBack);
    }

    private static String requireColumn(String name) {
        if (name.equals("as_of") || name.equals("vertex")) {
            throw new IllegalArgumentException("every result has a column " + name + " already");
        }
        return requireWord(name, '_');
    }

    private static String requireWord(String word, char joiner) {
        if (!word.matches("[a-z][a-z0-9" + joiner + "]*")) {
            throw new IllegalArgumentException(quote(word)
                    + " must start with a lower-case letter and hold only lower-case letters, digits and " + joiner);
        }
        return word;
    }
}
