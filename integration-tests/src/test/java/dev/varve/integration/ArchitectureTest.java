package dev.varve.integration;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.varve.schemas.Internal;
import dev.varve.state.GraphImport;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.internal.replay.NumberedGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "schemas",
            "state",
            "algorithms",
            "formats",
            "broker",
            "kafka",
            "cypher",
            "queries",
            "cluster",
            "ingestjob",
            "snapshotjob",
            "queryjob",
            "sql",
            "server",
            "cli");

    private static final List<String> CORE = LAYERS.subList(0, LAYERS.indexOf("cluster"));

    private static final JavaClasses VARVE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(LAYERS.stream().map(layer -> "dev.varve." + layer).toList());

    @Test
    void dependenciesPointFromLaterLayersToEarlierOnes() {
        for (int i = 0; i < LAYERS.size(); i++) {
            String[] later = Stream.concat(LAYERS.stream().skip(i + 1), Stream.of("testkit"))
                    .map(layer -> "dev.varve." + layer + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("dev.varve." + LAYERS.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(VARVE);
        }
    }

    @Test
    void noPackagesUseEachOther() {
        slices().matching("dev.varve.(**)").should().beFreeOfCycles().check(VARVE);
    }

    @Test
    void theCoreNamesNoFlag() throws IOException {
        Pattern flagInString = Pattern.compile("\"[^\"]*(?<![\\w-])--[a-z]");
        for (String module : CORE) {
            try (Stream<Path> files = Files.walk(Varve.ROOT.resolve(module).resolve("src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    assertThat(Files.readAllLines(file)).as(file.toString()).noneMatch(flagInString.asPredicate());
                }
            }
        }
    }

    @Test
    void autocompleteOnTheStoreShowsOnlyTheApi() {
        assertThat(Stream.of(GraphStore.class, GraphView.class, GraphImport.class)
                        .flatMap(type -> Stream.of(type.getMethods())))
                .noneMatch(method -> method.isAnnotationPresent(Internal.class));
    }

    @Test
    void theServerReachesFlinkOnlyThroughSql() {
        noClasses()
                .that()
                .resideInAPackage("dev.varve.server..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.flink..", "dev.varve.cluster..", "dev.varve.*job..")
                .check(VARVE);
    }

    @Test
    void theCoreDoesNotKnowFlink() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE.stream()
                        .map(module -> "dev.varve." + module + "..")
                        .toArray(String[]::new))
                .and()
                .haveNameNotMatching(".*FlinkStorage.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.flink..")
                .check(VARVE);
    }

    @Test
    void onlyTheQueryJobUsesTheDataSetApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.varve.queryjob..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.flink.api.java", "org.apache.flink.api.java.operators..")
                .check(VARVE);
    }

    @Test
    void tasksShareNoStaticState() {
        fields().that().areStatic().should().beFinal().check(VARVE);
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat(
                        resideInAPackage("dev.varve.queryjob..").or(resideInAPackage("dev.varve.algorithms..")))
                .should()
                .notHaveRawType(JavaClass.Predicates.assignableTo(Map.class))
                .check(VARVE);
    }

    @Test
    void thePublicApiShowsNoInternalType() {
        List<String> leaks = VARVE.stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC) && !isInternal(type))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(member ->
                        member.getModifiers().contains(JavaModifier.PUBLIC) && !member.isAnnotatedWith(Internal.class))
                .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal))
                .map(member -> member.getFullName())
                .toList();
        assertThat(leaks).isEmpty();
        assertThat(isInternal(VARVE.get(NumberedGraph.class))).isTrue();
        assertThat(isInternal(VARVE.get(GraphView.class))).isFalse();
    }

    private static boolean isInternal(JavaClass type) {
        return type.isAnnotatedWith(Internal.class) || type.getPackage().isAnnotatedWith(Internal.class);
    }
}
