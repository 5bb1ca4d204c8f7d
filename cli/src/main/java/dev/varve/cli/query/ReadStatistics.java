package dev.varve.cli.query;

import dev.varve.cli.terminal.Console;
import dev.varve.schemas.Message;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag {@code --explain}, which reports how much a query read. */
final class ReadStatistics {
    @Option(names = "--explain", description = "Say which groups, layouts, blocks and bytes were read.")
    private boolean wanted;

    void report(Console console, StoreView graph) {
        if (wanted) {
            explain(console, graph);
        }
    }

    static void explain(Console console, StoreView graph) {
        List<OpenCommit.OpenFile> files = graph.numbered().files();
        long bytes =
                files.stream().mapToLong(file -> file.segment().bytesRead()).sum();
        double percent = 100.0 * (double) bytes / (double) Math.max(1, graph.bytes());
        String total = "Read %,d of commit %d's %,d bytes (%.2f%%), with indexes and names:";
        console.say(Message.of(total, bytes, graph.commit(), graph.bytes(), percent));
        for (OpenCommit.OpenFile file : files) {
            Segment segment = file.segment();
            if (segment.blocksRead() > 0) {
                String line = "  %s: %,d of %,d blocks, %,d bytes";
                console.say(Message.of(line, file.role(), segment.blocksRead(), segment.blocks(), segment.bytesRead()));
            }
        }
    }
}
