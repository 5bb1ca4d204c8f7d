package dev.varve.cli.maintenance;

import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ProgressLine;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.state.internal.removal.Revert;
import dev.varve.state.internal.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description =
                "Take back what one import or POST added, even under later commits. Earlier commits stay as they were.",
        footer = "  varve revert --graph g --commit 3")
public final class RevertCommand implements Subcommand {
    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    @Option(
            names = "--commit",
            required = true,
            paramLabel = "N",
            description = "The commit that the import or the POST made.")
    private long commit;

    @Override
    public void run(Console console) {
        Revert.Outcome outcome;
        try (ProgressLine progress = ProgressLine.timed(console, "Reverting")) {
            outcome = Revert.of(Store.toWrite(graph), commit);
        }
        console.say(
                outcome.commit() == 0
                        ? "Nothing was reverted: the activities of commit " + commit + " are gone already."
                        : "Took back the " + Console.count(outcome.activities(), "activity", "activities")
                                + " of commit " + commit + ", as commit " + outcome.commit() + ".");
    }
}
