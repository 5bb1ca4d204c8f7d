package dev.varve.cli;

import dev.varve.algorithms.library.Algorithm;
import dev.varve.queryjob.ProgramJars;
import dev.varve.queryjob.Registry;
import dev.varve.queryjob.question.AlgorithmQuestion;
import dev.varve.queryjob.question.Asking;
import dev.varve.queryjob.question.Flags;
import dev.varve.queryjob.question.Given;
import dev.varve.queryjob.question.Question;
import dev.varve.queryjob.question.Questions;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** The command for a {@link Question}. */
final class QuestionCommand implements Runnable {
    private static final int EXAMPLES_OF_RUN = 4;

    private final Console console;
    private final Question question;
    private final EngineOptions engine = new EngineOptions();
    private final ReadingReport reading = new ReadingReport();
    private final CommandSpec spec;
    private @Nullable Algorithm algorithm;
    private final Flags flags;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private OutputOptions output;

    /** @param prefix the words between {@code varve} and the question's name, each with its space */
    private QuestionCommand(Console console, String prefix, Question question) {
        this.console = console;
        this.question = question;
        spec = Main.spec(this);
        spec.usageMessage()
                .description(Flags.plain(question.summary()))
                .footer(examples(prefix, question).toArray(String[]::new));
        flags = new Flags(question.parameters(), spec);
    }

    static CommandSpec plain(Console console, Question question) {
        return new QuestionCommand(console, "", question).spec;
    }

    /** @param chosen the word after {@code query} */
    static CommandSpec queries(Console console, String chosen) {
        CommandSpec query = Main.group("Ask about some vertices or some time, reading only what that needs.", "KIND");
        query.usageMessage()
                .footer(
                        "  varve query neighbors --graph g --vertex alice --hops 2 --at 2024-03-01",
                        "  varve query path --help");
        for (Question kind : named(Questions.queries(), chosen)) {
            QuestionCommand command = new QuestionCommand(console, "query ", kind);
            query.addSubcommand(
                    kind.name(), command.spec.addMixin("reading", CommandSpec.forAnnotatedObject(command.reading)));
        }
        return query;
    }

    /** @param chosen the word after {@code run} */
    static CommandSpec algorithms(Console console, Registry registry, String chosen) {
        List<Question> all = Questions.algorithms(registry);
        CommandSpec run = Main.group("Run an algorithm over many snapshots at once.", "ALGORITHM");
        run.usageMessage()
                .footer(Stream.concat(
                                all.stream().limit(EXAMPLES_OF_RUN).flatMap(algorithm -> examples("run ", algorithm)),
                                Stream.of(
                                        "  varve run my-program --jar my.jar --graph g", "  varve run pagerank --help"))
                        .toArray(String[]::new));
        run.addOption(ProgramJars.option());
        for (Question algorithm : named(all, chosen)) {
            QuestionCommand command = new QuestionCommand(console, "run ", algorithm);
            command.algorithm = registry.named(algorithm.name());
            command.spec.addMixin("engine", CommandSpec.forAnnotatedObject(command.engine));
            run.addSubcommand(algorithm.name(), command.spec.addOption(ProgramJars.option()));
        }
        return run;
    }

    /** Only the one with this name if there is one, since describing a command to the parser takes time. */
    static List<Question> named(List<Question> questions, String name) {
        return questions.stream()
                .filter(question -> question.name().equals(name))
                .findFirst()
                .map(List::of)
                .orElse(questions);
    }

    @Override
    public void run() {
        Given given = flags.given(question.name());
        List<String> columns = question.columns().apply(given);
        graphs.read(console, graph -> {
            if (algorithm != null && engine.isOnCluster()) {
                graphs.requireStore();
                engine.runOnCluster(console, new AlgorithmQuestion(algorithm, given), graph, output);
                return;
            }
            output.write(
                    console,
                    columns,
                    rows -> question.answer()
                            .accept(new Asking(
                                    graph,
                                    given,
                                    rows,
                                    (analysis, sink) -> engine.run(console, analysis, sink),
                                    console::say)));
            reading.tell(console, graph);
        });
    }

    private static Stream<String> examples(String prefix, Question question) {
        return question.examples().stream()
                .map(flags -> ("  varve " + prefix + question.name() + " --graph g " + flags).stripTrailing());
    }
}
