package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.varve.cli.Main;
import dev.varve.cli.terminal.Console;
import dev.varve.testkit.RealData;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manifests, as far as they can be checked without a cluster. */
class KubernetesIT {
    private static final Path K8S = Varve.ROOT.resolve("k8s");
    private static final String INSTALLED = "/opt/varve/";

    /** The model's classes would take any unknown field for an extension. */
    private static final ObjectMapper STRICT = new ObjectMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void customResourcesFitTheirOperatorsSchemas(String overlay) throws IOException {
        List<JsonNode> custom =
                render(overlay).stream().filter(KubernetesIT::isCustom).toList();
        assertThat(custom).hasSizeGreaterThan(6);
        for (JsonNode resource : custom) {
            assertThat(faults(resource))
                    .as(resource.at("/metadata/name").asText())
                    .isEmpty();
        }
        ObjectNode misspelt = custom.get(0).deepCopy();
        misspelt.withObjectProperty("spec").put("replica", 1);
        assertThat(faults(misspelt)).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void otherResourcesFitKubernetesOwnModel(String overlay) throws Exception {
        for (JsonNode resource :
                render(overlay).stream().filter(each -> !isCustom(each)).toList()) {
            String version = resource.get("apiVersion").asText();
            String group = Map.of(
                            "v1",
                            "",
                            "apps/v1",
                            "apps.",
                            "batch/v1",
                            "batch.v1.",
                            "rbac.authorization.k8s.io/v1",
                            "rbac.")
                    .get(version);
            Class<? extends HasMetadata> type = Class.forName("io.fabric8.kubernetes.api.model." + group
                            + resource.get("kind").asText())
                    .asSubclass(HasMetadata.class);
            assertThat(STRICT.treeToValue(resource, type).getMetadata().getName())
                    .isNotBlank();
            assertThatThrownBy(() ->
                            STRICT.treeToValue(resource.<ObjectNode>deepCopy().put("specs", 1), type))
                    .hasMessageContaining("specs");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"small", "production"})
    void eachJobsJarEntryClassArgumentsAndMemoryAreReal(String overlay) throws Exception {
        List<JsonNode> jobs = render(overlay).stream()
                .filter(resource -> resource.get("kind").asText().equals("FlinkDeployment"))
                .map(resource -> resource.get("spec"))
                .toList();
        assertThat(jobs).hasSize(3);
        assertThat(Files.readString(K8S.resolve("Dockerfile")))
                .contains("FROM flink:1.20.3-java17", "mv /opt/varve-* /opt/varve");
        for (JsonNode spec : jobs) {
            String entry = spec.at("/job/entryClass").asText();
            try (JarFile jar = new JarFile(spec.at("/job/jarURI")
                    .asText()
                    .replace("local://" + INSTALLED, System.getProperty("varve.home") + "/"))) {
                assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class"))
                        .isEqualTo(entry);
            }
            assertThat(Class.forName(entry).getMethod("parse", String[].class).invoke(null, (Object)
                            words(spec.at("/job/args"))))
                    .isNotNull();
            Configuration flink = new Configuration()
                    .set(
                            TaskManagerOptions.TOTAL_PROCESS_MEMORY,
                            MemorySize.parse(
                                    spec.at("/taskManager/resource/memory").asText()));
            spec.get("flinkConfiguration")
                    .properties()
                    .forEach(setting ->
                            flink.setString(setting.getKey(), setting.getValue().textValue()));
            assertThat(TaskExecutorProcessUtils.processSpecFromConfig(flink)
                            .getTaskHeapSize()
                            .getMebiBytes())
                    .isGreaterThan(300);
            assertThat(spec.at("/job/upgradeMode").asText())
                    .isEqualTo(entry.contains("Ingest") ? "savepoint" : "stateless");
        }
    }

    @Test
    void theServersArgumentsAndComposesCommandsParse() throws IOException {
        List<JsonNode> commands = new ArrayList<>();
        for (String overlay : List.of("small", "production")) {
            render(overlay).stream()
                    .filter(resource -> resource.get("kind").asText().equals("Deployment"))
                    .forEach(server -> commands.add(server.at("/spec/template/spec/containers/0/args")));
        }
        Overlay.read(K8S.resolve("compose.yaml"))
                .get(0)
                .get("services")
                .valueStream()
                .filter(service -> service.at("/entrypoint/0").asText().equals("varve"))
                .forEach(service -> commands.add(service.get("command")));
        assertThat(commands).hasSize(4);
        for (JsonNode command : commands) {
            String[] args = words(command);
            assertThat(Main.parser(Console.embedded(System.in, System.out, System.err), args)
                            .parseArgs(args)
                            .subcommand()
                            .commandSpec()
                            .name())
                    .isIn("serve", "ingest");
        }
    }

    private static List<JsonNode> render(String overlay) throws IOException {
        return Overlay.render(K8S.resolve("overlays").resolve(overlay));
    }

    private static boolean isCustom(JsonNode resource) {
        return resource.get("apiVersion").asText().matches("(flink.apache.org|kafka.strimzi.io)/.*");
    }

    private static List<?> faults(JsonNode resource) throws IOException {
        String kind = resource.get("kind").asText().toLowerCase(Locale.ROOT);
        JsonNode definition = Overlay.read(
                        RealData.file("crds/" + kind + (kind.startsWith("flink") ? "s" : "") + ".yaml"))
                .get(0)
                .get("spec");
        JsonNode schema = definition
                .get("versions")
                .valueStream()
                .filter(version -> resource.get("apiVersion")
                        .asText()
                        .equals(definition.get("group").asText() + "/"
                                + version.get("name").asText()))
                .findFirst()
                .orElseThrow()
                .at("/schema/openAPIV3Schema/properties/spec");
        closeObjects(schema);
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_4)
                .getSchema(schema)
                .validate(resource.get("spec"));
    }

    /** Kubernetes drops a field that it does not know, and a misspelling should fail here. */
    private static void closeObjects(JsonNode schema) {
        schema.path("properties").forEach(KubernetesIT::closeObjects);
        Stream.of("items", "additionalProperties")
                .filter(schema::has)
                .map(schema::get)
                .forEach(KubernetesIT::closeObjects);
        if (schema.has("properties") && !schema.has("additionalProperties")) {
            ((ObjectNode) schema).put("additionalProperties", false);
        }
    }

    private static String[] words(JsonNode array) {
        return array.valueStream().map(JsonNode::textValue).toArray(String[]::new);
    }
}
