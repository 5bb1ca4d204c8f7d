package dev.varve.queryjob;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flag {@code --jar}, which names jars with users' programs. */
public final class ProgramJars {
    private static final String FLAG = "--jar";

    @Option(names = FLAG, paramLabel = "FILE", description = "A jar with programs of your own. Repeatable.")
    private List<Path> paths = new ArrayList<>();

    public List<Path> paths() {
        return paths;
    }

    /** Finds the jars before the arguments are parsed, since their programs add flags to the parser. */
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

    /** For a command that gets its jars from {@link #in}: it makes the parser accept the flag and show it in help. */
    public static CommandSpec mixin() {
        return CommandSpec.forAnnotatedObject(new ProgramJars());
    }
}
