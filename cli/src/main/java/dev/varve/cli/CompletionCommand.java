package dev.varve.cli;

import dev.varve.cli.output.OutputOptions;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        description = "Write the script that completes commands and flags in bash and zsh.",
        footer = "  source <(varve completion)")
final class CompletionCommand implements Subcommand {

    @Override
    public void run(Console console) {
        String script = AutoComplete.bash("varve", Main.parser(console));
        new OutputOptions().print(console, script);
    }
}
