package dev.varve.cypher;

import io.cucumber.gherkin.GherkinParser;
import io.cucumber.messages.types.Pickle;
import io.cucumber.messages.types.PickleStep;
import io.cucumber.messages.types.PickleTableCell;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One scenario of the openCypher TCK, or one example of an outline.
 *
 * @param name the feature, the scenario's number, and for an example its own
 * @param table the expected columns and rows; empty if an error is expected
 */
record TckScenario(
        String name,
        List<String> setUp,
        Map<String, Object> parameters,
        String query,
        String outcome,
        List<List<String>> table) {
    /** The read-only ones, other than those of temporal types and of procedures. */
    static List<TckScenario> all() throws Exception {
        URI anyFile = TckScenario.class
                .getResource("/features/clauses/match/Match1.feature")
                .toURI();
        List<TckScenario> all = new ArrayList<>();
        try (FileSystem jar = FileSystems.newFileSystem(anyFile, Map.of());
                Stream<Path> files = Files.walk(jar.getPath("/features"))) {
            for (Path file : files.filter(
                            each -> each.toString().matches("(?!.*(expressions/temporal|clauses/call)).*\\.feature"))
                    .sorted()
                    .toList()) {
                Map<String, Integer> examples = new HashMap<>();
                List<Pickle> pickles = GherkinParser.builder()
                        .build()
                        .parse(file.toString(), Files.readAllBytes(file))
                        .flatMap(each -> each.getPickle().stream())
                        .toList();
                for (Pickle pickle : pickles) {
                    String name = file.getFileName().toString().replace(".feature", "")
                            + pickle.getName().replaceFirst("(?s)(\\[\\d+]).*", "$1");
                    int example = examples.merge(name, 1, Integer::sum);
                    all.add(of(name + (pickle.getAstNodeIds().size() > 1 ? example : ""), pickle, jar));
                }
            }
        }
        all.removeIf(each -> Pattern.compile("(?i)\\b(CREATE|MERGE|SET|DELETE|REMOVE)\\s")
                .matcher(each.query)
                .find());
        return all;
    }

    private static TckScenario of(String name, Pickle pickle, FileSystem jar) throws IOException {
        List<String> setUp = new ArrayList<>();
        Map<String, Object> parameters = new HashMap<>();
        String query = "";
        for (PickleStep step : pickle.getSteps()) {
            String text = step.getText();
            String script = step.getArgument()
                    .flatMap(argument -> argument.getDocString())
                    .map(doc -> doc.getContent())
                    .orElse("");
            List<List<String>> table = step.getArgument().flatMap(argument -> argument.getDataTable()).stream()
                    .flatMap(found -> found.getRows().stream())
                    .map(row -> row.getCells().stream()
                            .map(PickleTableCell::getValue)
                            .toList())
                    .toList();
            if (text.matches("the \\S+ graph")) {
                String graph = text.split(" ")[1];
                setUp.add(Files.readString(jar.getPath("/graphs", graph, graph + ".cypher")));
            } else if (text.startsWith("having executed")) {
                setUp.add(script);
            } else if (text.startsWith("parameters are")) {
                table.forEach(row -> parameters.put(row.get(0), TckValues.parse(row.get(1))));
            } else if (text.startsWith("executing query")) {
                query = script;
            } else if (text.startsWith("the result should be") || text.contains("should be raised")) {
                return new TckScenario(name, setUp, parameters, query, text, table);
            }
        }
        throw new AssertionError(name + " expects nothing");
    }
}
