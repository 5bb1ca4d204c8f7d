package dev.varve.queryjob;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The jars that a command line names. They are needed before it is parsed, since their programs bring flags of their
 * own.
 */
public final class ProgramJars {
    public static final String FLAG = "--jar";

    private ProgramJars() {}

    public static List<Path> in(String... args) {
        List<Path> jars = new ArrayList<>();
        for (int i = 0; i < args.length; i++) {
            if (args[i].startsWith(FLAG + "=")) {
                jars.add(Path.of(args[i].substring(FLAG.length() + 1)));
            } else if (args[i].equals(FLAG) && i + 1 < args.length) {
                jars.add(Path.of(args[i + 1]));
            }
        }
        return jars;
    }

    /** Only for the parser to accept, and to show in help. */
    public static OptionSpec option() {
        return OptionSpec.builder(FLAG)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .paramLabel("FILE")
                .description("A jar with programs of your own. Repeatable.")
                .build();
    }
}
