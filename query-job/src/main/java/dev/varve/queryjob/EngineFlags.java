package dev.varve.queryjob;

import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.plan.Strategy;
import dev.varve.cluster.Parallelism;
import dev.varve.cluster.ParameterFlags;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags that tune an engine. They never change the results. */
public final class EngineFlags {
    private static final Parameter<String> PLAN = Parameter.of(
            "plan",
            "PLAN",
            ValueType.choice(
                    Stream.of(Strategy.values()).map(Strategy::toString).toArray(String[]::new)),
            "How snapshots share their work: auto (the default), lanes, snapshots, incremental, or on Flink partitioned.");
    private static final Parameter<Boolean> EXPLAIN =
            Parameter.toggle("explain", "Say which plan was chosen and why, and what was read.");

    private enum KernelName {
        VECTOR,
        SCALAR
    }

    @Mixin
    private Parallelism parallelism;

    @Option(
            names = "--batch-size",
            paramLabel = "N",
            description =
                    "Use lanes, with at most N snapshots in a pass and never over 64. By default as many as fit in memory.")
    private @Nullable Integer batchSize;

    @Option(names = "--kernel", paramLabel = "KERNEL", description = "vector (the default, if available) or scalar.")
    private KernelName kernel = KernelName.VECTOR;

    private Function<String, Arguments> planFlags = owner -> Arguments.bind(owner, List.of(), Map.of());

    /** Adds the flags for the plan to a command, except where a user's program has a parameter of the same name. */
    public void addPlanFlags(CommandSpec command) {
        List<Parameter<?>> free = Stream.<Parameter<?>>of(PLAN, EXPLAIN)
                .filter(each -> command.findOption("--" + each.name()) == null)
                .toList();
        planFlags = new ParameterFlags(free, command, 0)::arguments;
    }

    public boolean explains() {
        return planFlags.apply("run").isOn(EXPLAIN);
    }

    /**
     * @param available the cores, or a cluster's slots
     * @param memory see {@link EngineSettings}
     */
    public EngineSettings chosen(int available, long memory) {
        if (batchSize != null && batchSize < 1) {
            throw new BadInputException("--batch-size is " + batchSize + "; give 1 to 64.");
        }
        return new EngineSettings(
                parallelism.or(available),
                batchSize == null ? 0 : batchSize,
                kernel == KernelName.VECTOR,
                memory,
                Strategy.valueOf(
                        planFlags.apply("run").find(PLAN).orElse("auto").toUpperCase(Locale.ROOT)),
                explains());
    }
}
