package dev.varve.cli.query;

import dev.varve.cli.terminal.Console;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/** What a query read, if that is asked for. */
final class ReadStatistics {
    @Option(names = "--explain", description = "Say which groups, layouts, blocks and bytes were read.")
    private boolean wanted;

    void tell(Console console, StoreView graph) {
        if (!wanted) {
            return;
        }
        List<OpenCommit.OpenFile> files = graph.numbered().files();
        long bytes =
                files.stream().mapToLong(file -> file.segment().bytesRead()).sum();
        console.say(String.format(
                Locale.ROOT,
                "Read %,d of commit %d's %,d bytes (%.2f%%), with indexes and names:",
                bytes,
                graph.commit(),
                graph.bytes(),
                100.0 * (double) bytes / (double) Math.max(1, graph.bytes())));
        for (OpenCommit.OpenFile file : files) {
            Segment segment = file.segment();
            if (segment.blocksRead() > 0) {
                console.say(String.format(
                        Locale.ROOT,
                        "  %s: %,d of %,d blocks, %,d bytes",
                        file.role(),
                        segment.blocksRead(),
                        segment.blocks(),
                        segment.bytesRead()));
            }
        }
    }
}
