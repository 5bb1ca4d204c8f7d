package dev.varve.cli.maintenance;

import dev.varve.cli.terminal.Console;
import dev.varve.state.StoreException;
import dev.varve.state.internal.maintenance.Verification;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "verify",
        description = "Check every byte of a store. Exit 1 names the damaged files.",
        footer = "  varve verify --graph msgs")
public final class VerifyCommand implements Callable<Integer> {
    private final Console console;

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    public VerifyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Store store = Store.named(graph);
        try {
            Verification found = Verification.of(store.storage());
            found.problems().forEach(problem -> console.say("varve: " + problem));
            if (found.problems().isEmpty()) {
                console.say("All " + Console.count(found.files(), "file", "files") + " up to commit "
                        + store.latest().commit() + " are whole.");
            }
            return found.problems().isEmpty() ? 0 : 1;
        } catch (IOException e) {
            throw StoreException.failed("read " + store, e);
        }
    }
}
