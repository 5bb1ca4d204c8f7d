package dev.varve.queryjob.question;

import dev.varve.algorithms.library.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Parameters as the flags of a command. */
public final class Flags {
    private final Map<String, OptionSpec> options = new LinkedHashMap<>();

    /** Adds them to the command, ahead of those that it has. */
    public Flags(List<Parameter> parameters, CommandSpec command) {
        for (Parameter parameter : parameters) {
            OptionSpec.Builder option = OptionSpec.builder("--" + parameter.name())
                    .order(options.size() - parameters.size() - 1)
                    .description(plain(parameter.help()));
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

    /** Help is a format string, and a program's text is not. */
    public static String plain(String text) {
        return text.replace("%", "%%").replace("${", "$${");
    }

    /** Once the command has been parsed. */
    public Given given(String question) {
        Map<String, List<String>> values = new TreeMap<>();
        options.forEach((name, option) -> {
            if (option.getValue() instanceof List<?> several) {
                values.put(name, several.stream().map(String::valueOf).toList());
            } else if (!option.originalStringValues().isEmpty() || Boolean.TRUE.equals(option.getValue())) {
                values.put(name, List.of(String.valueOf(option.<Object>getValue())));
            }
        });
        return new Given(question, values);
    }
}
