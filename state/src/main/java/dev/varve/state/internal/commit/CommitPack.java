package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A file with the summaries of consecutive commits, and the anchors among them. A page holds the summaries' words column by
 * column, each as the difference from the one before.
 */
record CommitPack(StoredFile file, List<Page> pages, List<Anchor> anchors) {
    private static final String KIND = "VPAK";
    private static final int PAGE_COMMITS = 1024;

    /** @param earliestChange the lowest of its commits' */
    record Page(Frame frame, long first, long last, long earliestChange, long lastCommittedAt) {
        private static Page readFrom(ByteSource in) {
            return new Page(Frame.readFrom(in), in.getUnsigned(), in.getUnsigned(), in.getSigned(), in.getSigned());
        }

        private void writeTo(ByteSink out) {
            frame.writeTo(out);
            out.putUnsigned(first);
            out.putUnsigned(last);
            out.putSigned(earliestChange);
            out.putSigned(lastCommittedAt);
        }
    }

    static CommitPack open(StoredFile file) {
        ByteSource root = FramedFile.root(file, KIND);
        return new CommitPack(file, root.getList(Page::readFrom), root.getList(Anchor::readFrom));
    }

    static Path write(Path path, Iterator<CommitSummary> commits, List<Anchor> anchors) throws IOException {
        try (FramedFile out = new FramedFile(path, KIND)) {
            List<Page> pages = new ArrayList<>();
            while (commits.hasNext()) {
                List<CommitSummary> page = new ArrayList<>();
                while (commits.hasNext() && page.size() < PAGE_COMMITS) {
                    page.add(commits.next());
                }
                pages.add(new Page(
                        out.append(encode(page)),
                        page.get(0).number(),
                        page.get(page.size() - 1).number(),
                        page.stream()
                                .mapToLong(commit -> commit.stamp().earliestChange())
                                .min()
                                .orElseThrow(),
                        page.stream()
                                .mapToLong(commit -> commit.stamp().committedAt())
                                .max()
                                .orElseThrow()));
            }
            ByteSink root = new ByteSink();
            root.putList(pages, Page::writeTo);
            root.putList(anchors, Anchor::writeTo);
            out.finish(root);
        }
        return path;
    }

    /** The pages that hold any of the commits in a range, both ends included. */
    List<Page> pages(long first, long last) {
        return pages.stream()
                .filter(page -> page.first <= last && page.last >= first)
                .toList();
    }

    /** Those of a page's commits that lie in a range. */
    Stream<CommitSummary> read(Page page, long first, long last) {
        ByteSource in = page.frame.read(file).getCompressed();
        List<long[]> rows = in.getList(lengths -> new long[lengths.getCount()]);
        for (int column = 0, width = width(rows); column < width; column++) {
            long word = 0;
            for (long[] row : rows) {
                if (column < row.length) {
                    word += in.getSigned();
                    row[column] = word;
                }
            }
        }
        return LongStream.rangeClosed(Math.max(first, page.first), Math.min(last, page.last))
                .mapToObj(number -> CommitSummary.ofWords(rows.get((int) (number - page.first))));
    }

    private static ByteSink encode(List<CommitSummary> page) {
        List<long[]> rows = page.stream().map(CommitSummary::words).toList();
        ByteSink plain = new ByteSink();
        plain.putList(rows, (row, sink) -> sink.putUnsigned(row.length));
        for (int column = 0, width = width(rows); column < width; column++) {
            long word = 0;
            for (long[] row : rows) {
                if (column < row.length) {
                    plain.putSigned(row[column] - word);
                    word = row[column];
                }
            }
        }
        ByteSink frame = new ByteSink();
        frame.putCompressed(plain);
        return frame;
    }

    private static int width(List<long[]> rows) {
        return rows.stream().mapToInt(row -> row.length).max().orElse(0);
    }
}
