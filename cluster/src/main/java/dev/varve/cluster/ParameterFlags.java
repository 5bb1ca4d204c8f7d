package dev.varve.cluster;

import dev.varve.schemas.Spelling;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Parameters as the flags of a command. */
public final class ParameterFlags {
    private final List<Parameter<?>> parameters;
    private final Map<String, OptionSpec> options = new LinkedHashMap<>();

    /** Adds a flag for each parameter to the command. Help lists them before the command's other flags. */
    public ParameterFlags(List<Parameter<?>> parameters, CommandSpec command) {
        this(parameters, command, -parameters.size() - 1);
    }

    /** @param order the place of the first flag in help, where flags without a place of their own have -1 */
    public ParameterFlags(List<Parameter<?>> parameters, CommandSpec command, int order) {
        this.parameters = parameters;
        for (Parameter<?> parameter : parameters) {
            OptionSpec.Builder option = OptionSpec.builder("--" + parameter.name())
                    .order(order + options.size())
                    .description(plain(parameter.help().spell(Spelling.COMMAND_LINE)));
            if (parameter.isSwitch()) {
                option.type(boolean.class);
            } else {
                option.type(parameter.repeats() ? List.class : String.class)
                        .auxiliaryTypes(String.class)
                        .paramLabel(parameter.placeholder());
            }
            OptionSpec built = option.build();
            options.put(parameter.name(), built);
            command.addOption(built);
        }
    }

    /** Escapes text for picocli, which takes help for a format string. */
    public static String plain(String text) {
        return text.replace("%", "%%").replace("${", "$${");
    }

    /** To be called once the command has been parsed. See {@link Arguments#bind}. */
    public Arguments arguments(String owner) {
        Map<String, Object> values = new LinkedHashMap<>();
        options.forEach((name, option) -> {
            Object value = option.getValue();
            if (value instanceof List<?> || !option.originalStringValues().isEmpty() || Boolean.TRUE.equals(value)) {
                values.put(name, value);
            }
        });
        return Arguments.bind(owner, parameters, values);
    }
}
