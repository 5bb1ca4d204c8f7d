package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the build hands to users: the archive, the job jars and the libraries. */
@Timeout(300)
class DistributionIT {
    private static final String VERSION = System.getProperty("varve.version");

    @TempDir
    Path folder;

    @Test
    void theArchiveRunsThroughALinkFromAnyFolderOnEachJdkWithoutAWord() throws Exception {
        Path archive = Varve.ROOT.resolve("cli/target/varve-" + VERSION + ".tar.gz");
        assumeTrue(Files.exists(archive) || System.getProperty("quick") == null, "a quick build makes no archive");
        Path place = Files.createDirectory(folder.resolve("my tools"));
        shell(
                place,
                "tar xzf \"$1\"; ln -s 'my tools/varve-" + VERSION + "/bin/varve' ../link; ln -s link ../v",
                archive);
        Path work = Files.createDirectory(folder.resolve("my data"));
        Files.writeString(work.resolve("é.txt"), "a b 1\nb c 2\n");

        shell(work, "../v import é.txt --graph g");
        assertThat(shell(work, "../v --version; ../v --help"))
                .isEqualTo("varve " + VERSION + "\n" + Varve.run("--help").out());
        for (String jdk : (System.getProperty("java.home")
                        + File.pathSeparator
                        + System.getProperty("varve.otherJdks", ""))
                .split(File.pathSeparator)) {
            assertThat(shell(
                            work,
                            "export VARVE_OPTS=-XX:TieredStopAtLevel=1 JAVA_HOME=\"$1\"; ../v run pagerank --graph g --top 1 --engine flink --timings t; grep -o vector t; ../v import é.txt --dry-run >d 2>&1; ../v stats --graph g",
                            jdk))
                    .matches("as_of,vertex,pagerank\n2,c,0.47\\d+\nvector\nas_of,vertices,edges\n2,3,2\n");
        }
        assertThat(
                        shell(
                                place,
                                "bash -c '. */completion/varve.bash; COMP_WORDS=(varve run pager); COMP_CWORD=2; COMP_LINE=\"varve run pager\"; _complete_varve 2>/dev/null; echo $COMPREPLY'"))
                .isEqualTo("pagerank\n");
        assertThat(shell(place, "ls */jobs")).isEqualTo("varve-ingest.jar\nvarve-query.jar\nvarve-snapshot.jar\n");
    }

    @ParameterizedTest
    @CsvSource({
        "ingest, connector/kafka/|streaming/connectors/kafka/|streaming/util/serialization/",
        "snapshot, none",
        "query, graph/"
    })
    void aJobJarHasItsMainClassAndOfFlinkOnlyWhatADistributionLacks(String job, String ofFlink) throws IOException {
        try (JarFile jar = new JarFile(
                Varve.ROOT.resolve("cli/target/jobs/varve-" + job + ".jar").toFile())) {
            List<String> classes = jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.endsWith(".class"))
                    .toList();
            assertThat(classes)
                    .contains(jar.getManifest()
                                    .getMainAttributes()
                                    .getValue("Main-Class")
                                    .replace('.', '/') + ".class");
            assertThat(classes)
                    .noneMatch(name -> name.matches(
                            "(kafka|scala|org/(slf4j|rocksdb|eclipse)|dev/varve/(cli|server))/.*|org/apache/flink/(?!"
                                    + ofFlink + ").*"));
        }
    }

    @Test
    void aSeparateProjectUsesTheLibrariesWithNoBrokerServerOrFlink() throws Exception {
        Path project = Files.createDirectories(folder.resolve("project"));
        String dependencies = Stream.of("state", "queries", "kafka")
                .map(module -> "<dependency><groupId>dev.varve</groupId><artifactId>varve-" + module
                        + "</artifactId><version>" + VERSION + "</version></dependency>")
                .collect(Collectors.joining());
        Files.writeString(
                project.resolve("pom.xml"),
                "<project><modelVersion>4.0.0</modelVersion><groupId>a</groupId><artifactId>b</artifactId><version>1</version><dependencies>"
                        + dependencies + "</dependencies></project>");
        Files.writeString(project.resolve("Use.java"), """
                import dev.varve.schemas.*;
                import dev.varve.state.*;
                public class Use {
                    public static void main(String[] args) {
                        try (GraphImport adding = GraphStore.at(java.nio.file.Path.of("g")).startImport(true)) {
                            adding.add(Activity.edge(1, Op.ADD_EDGE, "a", "b"));
                            adding.commit(TimeScale.TICKS).sizes(Snapshots.at(1), System.out::println);
                        }
                        System.out.println(dev.varve.queries.Query.named("wcc").list(GraphStore.at(java.nio.file.Path.of("g")).latest()));
                        System.out.println(dev.varve.kafka.ActivityProducer.class.getMethods().length > 0);
                        System.out.println(dev.varve.algorithms.program.VertexProgram.class.isInterface());
                    }
                }
                """);
        shell(
                project,
                "\"$1/bin/mvn\" -B -q -Dmaven.repo.local=\"$2\" org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath -Dmdep.outputFile=libraries",
                System.getProperty("maven.home"),
                repositoryWithThisBuild());

        assertThat(Files.readString(project.resolve("libraries")))
                .contains("kafka-clients")
                .doesNotContain("kafka_2", "kafka-server", "scala", "jetty", "flink", "parquet", "varve-server");
        assertThat(shell(
                        project,
                        "\"$1\" --enable-native-access=ALL-UNNAMED -cp \"$(cat libraries)\" Use.java",
                        Varve.JAVA))
                .isEqualTo(
                        "SnapshotSize[time=1, vertices=2, edges=1]\n[{as_of=1, vertex=a, component=a}, {as_of=1, vertex=b, component=a}]\ntrue\ntrue\n");
    }

    /** As after {@code mvn install}, but leaving no Varve in the user's own repository. */
    private Path repositoryWithThisBuild() throws IOException {
        Path repository = Files.createDirectory(folder.resolve("repository"));
        try (Stream<Path> groups = Files.list(Path.of(System.getProperty("varve.repository")))) {
            for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
                Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
            }
        }
        for (String module :
                List.of("parent", "schemas", "state", "algorithms", "formats", "kafka", "cypher", "queries")) {
            String name = "varve-" + module + "-" + VERSION;
            Path place = Files.createDirectories(repository.resolve("dev/varve/varve-" + module + "/" + VERSION));
            Files.copy(
                    Varve.ROOT.resolve(module.equals("parent") ? "" : module).resolve("pom.xml"),
                    place.resolve(name + ".pom"));
            if (!module.equals("parent")) {
                Files.copy(Varve.ROOT.resolve(module + "/target/" + name + ".jar"), place.resolve(name + ".jar"));
            }
        }
        return repository;
    }

    /** Returns all that the script writes to either stream. */
    private static String shell(Path place, String script, Object... args) throws Exception {
        Path file = Files.writeString(Files.createTempFile(place.getParent(), "script", ""), script);
        List<String> command = Stream.concat(Stream.of("sh", "-e", file), Stream.of(args))
                .map(Object::toString)
                .toList();
        Varve.Outcome outcome = Varve.finish(
                new ProcessBuilder(command).directory(place.toFile()).redirectErrorStream(true));
        assertThat(outcome.exit()).as(outcome.out()).isZero();
        return outcome.out();
    }
}
