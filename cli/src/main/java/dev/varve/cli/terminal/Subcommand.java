package dev.varve.cli.terminal;

/** A command of {@code varve}. Its picocli annotations declare its flags, which are set before it runs. */
public interface Subcommand {
    void run(Console console);

    /** The exit code after a run that did not throw. */
    default int exitCode() {
        return 0;
    }
}
