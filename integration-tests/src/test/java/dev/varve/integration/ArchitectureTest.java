package dev.varve.integration;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.varve.schemas.Internal;
import dev.varve.state.GraphView;
import dev.varve.state.replay.NumberedGraph;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "schemas",
            "state",
            "algorithms",
            "formats",
            "kafka",
            "cluster",
            "ingestjob",
            "snapshotjob",
            "queryjob",
            "server",
            "cli");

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
    void theCoreDoesNotKnowFlink() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.varve.schemas..", "dev.varve.state..", "dev.varve.algorithms..", "dev.varve.formats..")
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
