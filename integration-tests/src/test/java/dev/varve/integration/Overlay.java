package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.zjsonpatch.JsonPatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Renders the part of Kustomize that the manifests use: resources, JSON patches by kind and name, and a namespace. */
final class Overlay {
    private static final YAMLMapper YAML = new YAMLMapper();

    private Overlay() {}

    static List<JsonNode> render(Path folder) throws IOException {
        JsonNode kustomization = read(folder.resolve("kustomization.yaml")).get(0);
        assertThat(kustomization.fieldNames())
                .toIterable()
                .isSubsetOf("apiVersion", "kind", "namespace", "resources", "patches");
        List<JsonNode> resources = new ArrayList<>();
        for (JsonNode name : kustomization.get("resources")) {
            Path path = folder.resolve(name.asText());
            resources.addAll(Files.isDirectory(path) ? render(path) : read(path));
        }
        for (JsonNode patch : kustomization.path("patches")) {
            JsonNode target = patch.get("target");
            List<JsonNode> matching = resources.stream()
                    .filter(resource -> resource.get("kind").equals(target.get("kind"))
                            && (!target.has("name")
                                    || resource.at("/metadata/name")
                                            .asText()
                                            .matches(target.get("name").asText())))
                    .toList();
            assertThat(matching).as(target.toString()).isNotEmpty();
            JsonNode operations = YAML.readTree(patch.get("patch").asText());
            resources.replaceAll(
                    resource -> matching.contains(resource) ? JsonPatch.apply(operations, resource) : resource);
        }
        return resources;
    }

    static List<JsonNode> read(Path file) throws IOException {
        return YAML.readerFor(JsonNode.class)
                .with(com.fasterxml.jackson.core.JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                .<JsonNode>readValues(Files.readString(file).replaceFirst("(?s)^(#[^\n]*\n|\n)*", ""))
                .readAll();
    }
}
