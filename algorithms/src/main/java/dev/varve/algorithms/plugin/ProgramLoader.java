package dev.varve.algorithms.plugin;

import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.program.GraphProgram;
import dev.varve.algorithms.program.ProgramFacts;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Parameter;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;

/** Finds users' programs in jars and on the class path. */
public final class ProgramLoader {
    static final Parameter<Integer> MAX_ITERATIONS = Parameter.rounds(
                    "max-iterations", 1, "Stop the program after N rounds, with a warning.")
            .withDefault("100000");

    private ProgramLoader() {}

    /** @throws BadInputException if a jar is missing, holds no program, or holds one that cannot be loaded */
    public static List<AlgorithmDefinition> in(List<Path> jars) {
        URL[] urls = jars.stream().map(ProgramLoader::requireJar).toArray(URL[]::new);
        List<URI> places = jars.stream().map(Path::toUri).toList();
        // The loader is never closed, since its classes remain in use.
        ClassLoader loader = new URLClassLoader(urls, ProgramLoader.class.getClassLoader());
        List<AlgorithmDefinition> found = new ArrayList<>();
        try {
            for (GraphProgram program : ServiceLoader.load(GraphProgram.class, loader)) {
                found.add(describe(program, places));
            }
        } catch (ServiceConfigurationError | LinkageError | IllegalArgumentException e) {
            String reason = e.getMessage() + (e.getCause() == null ? "" : ": " + e.getCause());
            throw new BadInputException(
                    "a program cannot be loaded (" + reason + "); fix it, and build it for this Java and Varve.", e);
        }
        if (found.isEmpty() && !jars.isEmpty()) {
            throw new BadInputException(jars.get(0) + " names no program; list its class in META-INF/services/"
                    + GraphProgram.class.getName() + ".");
        }
        return found;
    }

    static AlgorithmDefinition describe(GraphProgram program, List<URI> jars) {
        ProgramFacts facts = ProgramException.guard(
                program.getClass(), () -> program.description().facts());
        List<Parameter<?>> parameters = new ArrayList<>(facts.parameters());
        parameters.add(MAX_ITERATIONS);
        return new AlgorithmDefinition(
                facts.name(),
                facts.summary(),
                List.of(facts.column()),
                List.copyOf(parameters),
                "jar=FILE every=1mo",
                context -> UserProgram.of(program.getClass(), facts, jars, context));
    }

    private static URL requireJar(Path jar) {
        try (JarFile opened = new JarFile(jar.toFile())) {
            return jar.toUri().toURL();
        } catch (IOException e) {
            throw new BadInputException(jar + " is not a jar that can be read; check the path.", e);
        }
    }
}
