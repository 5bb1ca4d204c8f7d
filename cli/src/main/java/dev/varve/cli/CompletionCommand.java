package dev.varve.cli;

import dev.varve.cli.output.OutputFile;
import dev.varve.cli.terminal.Console;
import java.io.PrintWriter;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Write the script that completes commands and flags in bash and zsh.",
        footer = "  source <(varve completion)")
final class CompletionCommand implements Runnable {
    private final Console console;

    CompletionCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        try (OutputFile file = new OutputFile(null, console)) {
            new PrintWriter(file.writer())
                    .append(AutoComplete.bash("varve", Main.parser(console)))
                    .flush();
            file.finish();
        }
    }
}
