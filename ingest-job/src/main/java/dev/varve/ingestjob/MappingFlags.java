package dev.varve.ingestjob;

import dev.varve.cluster.ParameterFlags;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.TimeLimits;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The flags of a {@link Mapping} and of {@link TimeLimits}, as a mixin. */
public final class MappingFlags {
    private final String maxFuture;
    private @Nullable ParameterFlags flags;

    public MappingFlags() {
        this("");
    }

    /** @param maxFuture the default, or empty for none */
    public MappingFlags(String maxFuture) {
        this.maxFuture = maxFuture;
    }

    @Spec
    void addTo(CommandSpec mixin) {
        flags = new ParameterFlags(
                Stream.concat(MappingParameters.ALL.stream(), TimeLimits.parameters(maxFuture).stream())
                        .toList(),
                mixin,
                0);
    }

    public Mapping mapping() {
        return flags == null ? Mapping.DEFAULTS : MappingParameters.read(flags.arguments("the command"));
    }

    public TimeLimits limits() {
        return flags == null ? TimeLimits.NONE : TimeLimits.read(flags.arguments("the command"), maxFuture);
    }
}
