package dev.varve.queryjob;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.Engine;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.algorithms.library.Parameter;
import dev.varve.algorithms.plugin.Plugins;
import dev.varve.algorithms.step.Computation;
import dev.varve.schemas.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Every algorithm that users can name, and the engine for each. Nothing here loads Flink's classes before it needs
 * them.
 */
public final class Registry {
    /** The flags, query parameters and table options that stand beside an algorithm's own. */
    public static final List<String> TAKEN =
            List.of(("at every snapshots from to window label top vertex distribution by graph commit"
                            + " format output raw engine cluster parallelism batch-size kernel timings jar verbose help limit offset"
                            + " connector path table heap confined name topic")
                    .split(" ", -1));

    private final List<Algorithm> all = new ArrayList<>(Algorithms.ALL);

    /**
     * @param jars with users' programs
     * @throws BadInputException if a jar is unfit, or a name is taken
     */
    public Registry(List<Path> jars) {
        all.addAll(GellyAlgorithm.ALL);
        for (Algorithm added : jars.isEmpty() ? List.<Algorithm>of() : Plugins.in(jars)) {
            if (all.stream().anyMatch(known -> known.name().equals(added.name()))) {
                throw new BadInputException(
                        "there is an algorithm " + quote(added.name()) + " already; give the program another name.");
            }
            for (Parameter parameter : added.parameters()) {
                if (TAKEN.contains(parameter.name())) {
                    throw new BadInputException(added.name() + " has a parameter " + parameter.name()
                            + ", and that flag is taken; give it another name.");
                }
            }
            all.add(added);
        }
    }

    public List<Algorithm> all() {
        return List.copyOf(all);
    }

    public Algorithm named(String name) {
        return Algorithms.named(name, all);
    }

    /** Gelly's algorithms run on Flink in any case. */
    public static Engine engine(Computation computation, boolean onFlink, Tuning tuning) {
        if (computation instanceof GellyAlgorithm) {
            return GellyEngine.start(tuning);
        }
        return onFlink ? FlinkEngine.start(tuning) : new LocalEngine(tuning);
    }
}
