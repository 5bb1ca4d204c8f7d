package dev.varve.cli.maintenance;

import dev.varve.cli.input.GraphOptions;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Make an independent copy of a graph, which shares files by hard link where it can.",
        footer = {"  varve clone --graph msgs what-if", "  varve clone --graph msgs --at 2004-06-01 spring"})
public final class CloneCommand implements Subcommand {

    @Mixin
    private GraphOptions graphs;

    @Parameters(paramLabel = "NEW", description = "The folder of the copy.")
    private String target;

    @Option(names = "--at", paramLabel = "T", description = "Copy only the activities up to T.")
    private @Nullable String at;

    @Override
    public void run(Console console) {
        graphs.read(console, graph -> {
            Store store = Store.toWrite(target);
            StoreView copy = at == null
                    ? graph.copyTo(store)
                    : graph.copyTo(store, graph.timeScale().parse(at));
            console.say("Copied " + Console.count(copy.activities(), "activity", "activities") + " of commit "
                    + graph.commit() + " to " + target + ".");
        });
    }
}
