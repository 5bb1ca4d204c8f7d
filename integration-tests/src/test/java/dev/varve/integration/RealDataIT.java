package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.store.Store;
import dev.varve.testkit.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public data sets against their published figures. */
class RealDataIT {
    @TempDir
    Path graph;

    @ParameterizedTest
    @CsvSource({
        "snap/CollegeMsg.txt, false, 59835, 1899, 20296, 1893",
        "konect/out.opsahl-ucsocial, false, 59835, 1899, 20296, 1893",
        "snap/sx-mathoverflow.txt.gz, false, 506550, 24818, 239978,",
        "snap/soc-sign-bitcoinotc.csv.gz, false, 35592, 5881, 35592,",
        "snap/Wiki-Vote.txt, false, 103689, 7115, 103689, 7066",
        "snap/ca-GrQc.txt, true, 28980, 5242, 14496, 4158"
    })
    void importsWithNoFlags(
            String name, boolean undirected, long activities, long vertices, long edges, Long largestComponent) {
        Varve.run("import", RealData.file(name), "--graph", graph, "--undirected=" + undirected)
                .rows();
        assertThat(Store.at(graph).latest().activities()).isEqualTo(activities);
        assertThat(Varve.run("stats", "--graph", graph).rows())
                .singleElement()
                .asString()
                .endsWith("," + vertices + "," + edges);
        if (largestComponent != null) {
            Map<String, Long> sizes = Varve.run("run", "wcc", "--graph", graph).rows().stream()
                    .collect(Collectors.groupingBy(row -> row.split(",")[2], Collectors.counting()));
            assertThat(Collections.max(sizes.values())).isEqualTo(largestComponent);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "csv/flights-1k.csv, 'time=''date'', src=''origin'', dst=''destination'''",
        "csv/lotr-with-header.csv, times are counters",
        "csv/reddit-title-test.tsv, src='SOURCE_SUBREDDIT'",
        "csv/token_transfers.csv, dst='to_address'",
        "konect/out.chess, 'columns src, dst, weight, time'"
    })
    void tellsTheColumnsOfFilesFromTheWild(String name, String summary) {
        assertThat(Varve.run("import", RealData.file(name), "--graph", graph).err())
                .startsWith("Imported")
                .contains(summary);
    }

    /** The text takes 2,813,692 bytes under xz -9. */
    @Test
    void mathOverflowsHistoryIsSmallerThanItsTextUnderXz() throws IOException {
        Varve.run("import", RealData.file("snap/sx-mathoverflow.txt.gz"), "--graph", graph)
                .rows();
        Varve.run("compact", "--graph", graph, "--retain", "0s").rows();
        assertThat(Store.at(graph).latest().manifest().groups().stream()
                        .flatMap(group -> Stream.concat(group.base().stream(), group.byVertex().stream()))
                        .mapToLong(SegmentEntry::bytes)
                        .sum())
                .isBetween(1L, 2_813_692L);
        try (Stream<Path> files = Files.walk(graph)) {
            assertThat(files.filter(Files::isRegularFile)
                            .mapToLong(file -> file.toFile().length())
                            .sum())
                    .isLessThanOrEqualTo(2 * 2_813_692L);
        }
    }
}
