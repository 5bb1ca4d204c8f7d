package dev.varve.cli.query;

import dev.varve.cli.output.OutputOptions;
import dev.varve.cli.terminal.CommandSpecs;
import dev.varve.cli.terminal.Console;
import dev.varve.cluster.ParameterFlags;
import dev.varve.formats.write.JsonCell;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queries.continuous.ContinuousQuery;
import dev.varve.queries.continuous.ContinuousQueryStore;
import dev.varve.queries.continuous.ResultLog;
import dev.varve.queryjob.ProgramJars;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.server.http.Json;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve continuous ACTION}. It works on the store, where a server finds what it changes within a second. */
public abstract class ContinuousCommand implements Runnable {
    final Console console;

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    private ContinuousCommand(Console console) {
        this.console = console;
    }

    public static CommandSpec withActions(Console console, String... args) {
        CommandSpec add =
                CommandSpecs.group("Register a question, to be answered for each sealed snapshot.", "QUESTION");
        String example = "  varve continuous add pagerank --name leaders --graph live --window 7d --top 10";
        add.usageMessage().footer(example);
        List<QueryDefinition> questions = new QueryCatalog(ProgramJars.in(args)).aboutSnapshots();
        QueryCommand.named(questions, args.length > 2 ? args[2] : "").stream()
                .filter(question ->
                        ContinuousQuery.find(question.name(), questions).equals(question))
                .forEach(question -> add.addSubcommand(question.name(), new Add(console, question).spec));
        CommandSpec actions =
                CommandSpecs.group("Keep the questions that varve serve answers for each sealed snapshot.", "ACTION");
        actions.usageMessage().footer(example, "  varve continuous results leaders --graph live --last 1");
        return actions.addSubcommand("add", add.addOption(ProgramJars.option()))
                .addSubcommand("list", CommandSpecs.of(new Listing(console)))
                .addSubcommand("results", new Reading(console).spec)
                .addSubcommand("remove", CommandSpecs.of(new Remove(console)));
    }

    abstract void act(StoreView graph, ContinuousQueryStore definitions);

    @Override
    public final void run() {
        Store store = Store.named(graph);
        act(store.latest(), new ContinuousQueryStore(store.storage()));
    }

    private static BadInputException unknown(String name) {
        return new BadInputException(
                "there is no continuous query " + BadInputException.quote(name) + "; see varve continuous list.");
    }

    private static final class Add extends ContinuousCommand {
        private final QueryDefinition question;
        private final CommandSpec spec;
        private final ParameterFlags flags;

        @Option(names = "--name", paramLabel = "NAME", description = "By default the question's.")
        private @Nullable String name;

        @Option(names = "--topic", paramLabel = "TOPIC", description = "Also send each result to this Kafka topic.")
        private String topic = "";

        Add(Console console, QueryDefinition question) {
            super(console);
            this.question = question;
            spec = CommandSpecs.of(this).addOption(ProgramJars.option());
            spec.usageMessage()
                    .description(ParameterFlags.plain(question.summary()))
                    .footerHeading("");
            flags = new ParameterFlags(ContinuousQuery.parameters(question), spec);
        }

        @Override
        void act(StoreView graph, ContinuousQueryStore definitions) {
            ContinuousQuery wanted = ContinuousQuery.of(
                    name == null ? question.name() : name,
                    question,
                    flags.arguments(question.name()).texts(),
                    topic,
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
        void act(StoreView graph, ContinuousQueryStore definitions) {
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
                                        each.query(),
                                        new JsonCell(Json.text(each.arguments())),
                                        each.topic(),
                                        (long) log.size(),
                                        (long) log.revised(),
                                        new Message(definitions.note(each, ContinuousQueryStore.Note.ERROR))
                                                .spell(Spelling.COMMAND_LINE));
                            }));
        }
    }

    @Command(
            description = "Give a continuous query's rows, each with its revision.",
            footer = "  varve continuous results leaders --graph live --last 1")
    private static final class Reading extends ContinuousCommand {
        private final CommandSpec spec;
        private final ParameterFlags flags;

        @Parameters(paramLabel = "NAME", description = "The query.")
        private String name;

        @Mixin
        private OutputOptions output;

        Reading(Console console) {
            super(console);
            spec = CommandSpecs.of(this);
            flags = new ParameterFlags(ResultLog.RANGE, spec);
        }

        @Override
        void act(StoreView graph, ContinuousQueryStore definitions) {
            ContinuousQuery definition = definitions.named(name).orElseThrow(() -> unknown(name));
            ResultLog log = definitions.log(definition);
            log.catchUp();
            if (log.size() == 0) {
                console.say("There are no results yet. They are worked out while varve serve runs on this graph.");
            }
            output.write(
                    console,
                    definition.columnsWithRevision(),
                    rows -> log.write(flags.arguments(name), graph.timeScale(), rows));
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
        void act(StoreView graph, ContinuousQueryStore definitions) {
            if (!definitions.names().contains(name)) {
                throw unknown(name);
            }
            definitions.remove(name);
            console.say("Removed " + name + " and its results.");
        }
    }
}
