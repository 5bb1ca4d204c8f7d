package dev.varve.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @Test
    void aTableReplacesAllTheOldRowsAndNothingElse(@TempDir Path docs) throws IOException {
        String page = """
                # Performance

                | Run | Median, s | Slowest, s |
                |---|---|---|
                %s
                The method.

                | Run on Flink | Median, s |
                |---|---|
                | Cold | 10.1 |
                """;
        Path file = Files.writeString(
                docs.resolve("performance.md"), page.formatted("| Cold | 4.80 | |\n| Cold | 4.80 |  |\n"));
        Table table = new Table("Run", "Median, s", "Slowest, s");
        table.row("Cold", 5.691, "");

        new Report(docs).add(table);
        new Report(docs).add(table);

        assertThat(file).hasContent(page.formatted("| Cold | 5.69 |  |\n"));
    }
}
