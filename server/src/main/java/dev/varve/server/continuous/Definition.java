package dev.varve.server.continuous;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.algorithms.library.Parameter;
import dev.varve.formats.write.ActivityJson;
import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.kafka.client.Topics;
import dev.varve.queryjob.question.Asking;
import dev.varve.queryjob.question.Given;
import dev.varve.queryjob.question.Question;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphView;
import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.ByteSource;
import dev.varve.state.replay.NumberedGraph;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A continuous query.
 *
 * @param id tells it from an earlier one of its name
 * @param topic where its results are also sent, or empty
 */
public record Definition(String name, String id, Given given, List<String> columns, String topic) {
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");
    private static final Parameter TOP = new Parameter("top", "K", "", "Only the first K rows of each snapshot.");

    /** What a question takes as a continuous query, whose snapshots are not its own to choose. */
    public static List<Parameter> parameters(Question question) {
        return Stream.of(
                        question.own(),
                        hasTop(question) ? List.<Parameter>of() : List.of(TOP),
                        List.of(
                                new Parameter(
                                        "every",
                                        "D",
                                        "",
                                        "Answer at each boundary of D, and not for each seal. A graph that no topic feeds needs this."),
                                new Parameter("from", "T", "", "Leave out earlier snapshots.")),
                        Given.WHEN.stream()
                                .filter(parameter -> parameter.name().matches("window|label"))
                                .toList())
                .flatMap(List::stream)
                .toList();
    }

    /** @throws BadInputException if it could never be answered */
    public static Definition of(String name, Given given, String topic, List<Question> questions, GraphView graph) {
        if (!isName(name)) {
            throw new BadInputException(
                    quote(name) + " cannot name a continuous query; use up to 64 small letters, digits, '-' and '_'.");
        }
        Question question = find(given.question(), questions);
        Given checked = Given.checked(question.name(), parameters(question), given.values());
        if (!checked.has("every") && graph.manifest().streams().isEmpty()) {
            throw new BadInputException(
                    "no topic is ingested into this graph, so nothing seals its snapshots; give --every, such as 1d.");
        } else if (!topic.isEmpty()
                && graph.manifest().stream(Topics.requireName(topic)).isPresent()) {
            throw new BadInputException(
                    "the graph reads its activities from " + quote(topic) + "; send the results to another topic.");
        }
        Definition definition = new Definition(
                name, UUID.randomUUID().toString(), checked, question.columns().apply(checked), topic);
        definition.rehearse(question, graph);
        return definition;
    }

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    public static Question find(String name, List<Question> questions) {
        return questions.stream()
                .filter(question -> question.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(quote(name) + " is not a question about snapshots; use one of "
                        + questions.stream().map(Question::name).collect(Collectors.joining(", ")) + "."));
    }

    static boolean hasTop(Question question) {
        return question.own().stream().anyMatch(parameter -> parameter.name().equals(TOP.name()));
    }

    public boolean asksTheSameAs(Definition other) {
        return given.equals(other.given) && topic.equals(other.topic);
    }

    public List<String> columnsWithRevision() {
        return Stream.concat(columns.stream(), Stream.of("revision")).toList();
    }

    public String eventId(long number) {
        return id.substring(0, id.indexOf('-') + 1) + number;
    }

    /** 0 for an id that is not one of this query's, so that its client gets all. */
    public long eventNumber(String eventId) {
        String number = eventId.replace(id.substring(0, id.indexOf('-') + 1), "");
        return number.matches("\\d{1,18}") ? Long.parseLong(number) : 0;
    }

    /** A result as one line of JSON. */
    public String event(Result result, TimeScale scale) {
        StringWriter rows = new StringWriter();
        RowWriter writer = Format.jsonItems(columns, rows);
        result.rows().forEach(writer::write);
        writer.flush();
        return new String(
                ActivityJson.object(json -> {
                    json.writeStringField("query", name);
                    json.writeStringField("id", eventId(result.number()));
                    ActivityJson.writeTime("as_of", result.time(), scale.isCalendar() ? scale : TimeScale.TICKS, json);
                    json.writeNumberField("commit", result.commit());
                    json.writeNumberField("revision", result.revision());
                    json.writeBooleanField("revised", result.revision() > 0);
                    json.writeFieldName("rows");
                    json.writeRawValue("[" + rows.toString().replace("\n", "") + "]");
                }),
                UTF_8);
    }

    /** The question's parameters for some snapshots. */
    Given at(List<Long> times, TimeScale scale) {
        return given.with("every", List.of())
                .with("from", List.of())
                .with("at", times.stream().map(scale::format).toList());
    }

    static Definition readFrom(ByteSource in) {
        String name = in.getText();
        String id = in.getText();
        String question = in.getText();
        Map<String, List<String>> values = new TreeMap<>();
        in.getList(entry -> Map.entry(entry.getText(), entry.getList(ByteSource::getText)))
                .forEach(entry -> values.put(entry.getKey(), entry.getValue()));
        return new Definition(name, id, new Given(question, values), in.getList(ByteSource::getText), in.getText());
    }

    void writeTo(ByteSink out) {
        out.putText(name);
        out.putText(id);
        out.putText(given.question());
        out.putList(List.copyOf(given.values().entrySet()), (entry, sink) -> {
            sink.putText(entry.getKey());
            sink.putList(entry.getValue(), (text, same) -> same.putText(text));
        });
        out.putList(columns, (text, sink) -> sink.putText(text));
        out.putText(topic);
    }

    /** Asks about a time before any activity, with no engine. A vertex or a label that is unknown now may yet come. */
    private void rehearse(Question question, GraphView graph) {
        Schedule.check(given, graph);
        given.count(TOP.name(), 1, 0);
        try {
            Given early = at(List.of(graph.firstTime().orElse(0) - 1), graph.timeScale());
            question.answer()
                    .accept(new Asking(
                            graph,
                            early,
                            Format.JSONL.writer(columns, Writer.nullWriter(), true),
                            (analysis, sink) -> {},
                            notice -> {}));
        } catch (BadInputException e) {
            if (!(e.getCause() instanceof NumberedGraph.UnknownName)) {
                throw e;
            }
        }
    }
}
