package dev.varve.cli;

import dev.varve.formats.write.JsonCell;
import dev.varve.queryjob.ProgramJars;
import dev.varve.queryjob.Registry;
import dev.varve.queryjob.question.Flags;
import dev.varve.queryjob.question.Question;
import dev.varve.queryjob.question.Questions;
import dev.varve.schemas.BadInputException;
import dev.varve.server.continuous.Definition;
import dev.varve.server.continuous.Definitions;
import dev.varve.server.continuous.ResultLog;
import dev.varve.server.http.Json;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve continuous ACTION}. It works on the store, where a server finds what it changes within a second. */
abstract class ContinuousCommand implements Runnable {
    final Console console;

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    private ContinuousCommand(Console console) {
        this.console = console;
    }

    static CommandSpec withActions(Console console, String... args) {
        CommandSpec add = Main.group("Register a question, to be answered for each sealed snapshot.", "QUESTION");
        String example = "  varve continuous add pagerank --name leaders --graph live --window 7d --top 10";
        add.usageMessage().footer(example);
        List<Question> questions = Questions.aboutSnapshots(new Registry(ProgramJars.in(args)));
        QuestionCommand.named(questions, args.length > 2 ? args[2] : "").stream()
                .filter(question -> Definition.find(question.name(), questions).equals(question))
                .forEach(question -> add.addSubcommand(question.name(), new Add(console, question).spec));
        CommandSpec actions =
                Main.group("Keep the questions that varve serve answers for each sealed snapshot.", "ACTION");
        actions.usageMessage().footer(example, "  varve continuous results leaders --graph live --last 1");
        return actions.addSubcommand("add", add.addOption(ProgramJars.option()))
                .addSubcommand("list", Main.spec(new Listing(console)))
                .addSubcommand("results", new Reading(console).spec)
                .addSubcommand("remove", Main.spec(new Remove(console)));
    }

    abstract void act(GraphView graph, Definitions definitions);

    @Override
    public final void run() {
        GraphStore store = GraphStore.named(graph);
        act(store.latest(), new Definitions(store.storage()));
    }

    private static BadInputException unknown(String name) {
        return new BadInputException(
                "there is no continuous query " + BadInputException.quote(name) + "; see varve continuous list.");
    }

    private static final class Add extends ContinuousCommand {
        private final Question question;
        private final CommandSpec spec;
        private final Flags flags;

        @Option(names = "--name", paramLabel = "NAME", description = "By default the question's.")
        private @Nullable String name;

        @Option(names = "--topic", paramLabel = "TOPIC", description = "Also send each result to this Kafka topic.")
        private String topic = "";

        Add(Console console, Question question) {
            super(console);
            this.question = question;
            spec = Main.spec(this).addOption(ProgramJars.option());
            spec.usageMessage().description(Flags.plain(question.summary())).footerHeading("");
            flags = new Flags(Definition.parameters(question), spec);
        }

        @Override
        void act(GraphView graph, Definitions definitions) {
            Definition wanted = Definition.of(
                    name == null ? question.name() : name,
                    flags.given(question.name()),
                    topic,
                    List.of(question),
                    graph);
            if (!definitions.add(wanted).asksTheSameAs(wanted)) {
                throw new BadInputException("there is another continuous query " + wanted.name()
                        + " already; remove it first, or give another --name.");
            }
            console.say("Registered " + wanted.name() + ". It is answered while varve serve runs on this graph.");
        }
    }

    @Command(description = "List the continuous queries.", footer = "  varve continuous list --graph live")
    private static final class Listing extends ContinuousCommand {
        @Mixin
        private OutputOptions output;

        Listing(Console console) {
            super(console);
        }

        @Override
        void act(GraphView graph, Definitions definitions) {
            output.write(
                    console,
                    List.of("name", "question", "parameters", "topic", "results", "revised", "error"),
                    rows -> definitions.names().stream()
                            .flatMap(name -> definitions.named(name).stream())
                            .forEach(each -> {
                                ResultLog log = definitions.log(each);
                                log.catchUp();
                                rows.write(
                                        each.name(),
                                        each.given().question(),
                                        new JsonCell(Json.text(each.given().values())),
                                        each.topic(),
                                        (long) log.size(),
                                        (long) log.revised(),
                                        definitions.note(each, Definitions.Note.ERROR));
                            }));
        }
    }

    @Command(
            description = "Give a continuous query's rows, each with its revision.",
            footer = "  varve continuous results leaders --graph live --last 1")
    private static final class Reading extends ContinuousCommand {
        private final CommandSpec spec;
        private final Flags flags;

        @Parameters(paramLabel = "NAME", description = "The query.")
        private String name;

        @Mixin
        private OutputOptions output;

        Reading(Console console) {
            super(console);
            spec = Main.spec(this);
            flags = new Flags(ResultLog.RANGE, spec);
        }

        @Override
        void act(GraphView graph, Definitions definitions) {
            Definition definition = definitions.named(name).orElseThrow(() -> unknown(name));
            ResultLog log = definitions.log(definition);
            log.catchUp();
            if (log.size() == 0) {
                console.say("There are no results yet. They are worked out while varve serve runs on this graph.");
            }
            output.write(
                    console,
                    definition.columnsWithRevision(),
                    rows -> log.write(flags.given(name), graph.timeScale(), rows));
        }
    }

    @Command(
            description = "Delete a continuous query and its results.",
            footer = "  varve continuous remove leaders --graph live")
    private static final class Remove extends ContinuousCommand {
        @Parameters(paramLabel = "NAME", description = "The query.")
        private String name;

        Remove(Console console) {
            super(console);
        }

        @Override
        void act(GraphView graph, Definitions definitions) {
            if (!definitions.names().contains(name)) {
                throw unknown(name);
            }
            definitions.remove(name);
            console.say("Removed " + name + " and its results.");
        }
    }
}
