package dev.varve.cli.maintenance;

import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.state.StoreException;
import dev.varve.state.internal.maintenance.Verification;
import dev.varve.state.internal.removal.Erasure;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Check every byte of a store. Exit 1 names the damaged files.",
        footer = "  varve verify --graph msgs")
public final class VerifyCommand implements Subcommand {

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    private boolean damaged;

    @Override
    public void run(Console console) {
        Store store = Store.named(graph);
        try {
            Verification found = Verification.of(store.storage());
            found.problems().forEach(problem -> console.say("varve: " + problem));
            damaged = !found.problems().isEmpty();
            if (Erasure.isUnfinished(store.storage())) {
                console.say("Warning: an erase has not finished, so files may still hold its data; run it again.");
            }
            if (!damaged) {
                console.say("All " + Console.count(found.files(), "file", "files") + " up to commit "
                        + store.latest().commit() + " are intact.");
            }
        } catch (IOException e) {
            throw StoreException.failed("read " + store, e);
        }
    }

    @Override
    public int exitCode() {
        return damaged ? 1 : 0;
    }
}
