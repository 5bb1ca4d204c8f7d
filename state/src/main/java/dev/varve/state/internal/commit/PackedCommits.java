package dev.varve.state.internal.commit;

import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One listing of the folder of packs. A pack never changes, and whichever holds a commit says the same of it, so packs may
 * overlap. They overrule a commit's own file, which a slow writer may have put under a freed name.
 *
 * @param floor all commits before this one have expired, whatever files remain; 0 if nothing says so
 * @param ranges of the packs, by their first commit
 */
public record PackedCommits(Storage storage, long floor, List<Range> ranges, List<String> floorFiles) {
    public static final String FOLDER = "packs";

    private static final Pattern PACK = Pattern.compile("(\\d{12})-(\\d{12})\\.pack");
    private static final Pattern FLOOR = Pattern.compile("(\\d{12})\\.oldest");

    /** The commits of one pack, both ends included. */
    record Range(long first, long last) {
        String name() {
            return FOLDER + "/" + CommitLog.padded(first) + "-" + CommitLog.padded(last) + ".pack";
        }

        long size() {
            return last - first + 1;
        }
    }

    /** Reads from one listing. */
    public interface Reader<T> {
        T read(PackedCommits packs) throws IOException;
    }

    public static PackedCommits list(Storage storage) throws IOException {
        long floor = 0;
        List<Range> ranges = new ArrayList<>();
        List<String> floorFiles = new ArrayList<>();
        for (String name : new TreeSet<>(storage.list(FOLDER))) {
            Matcher pack = PACK.matcher(name);
            Matcher oldest = FLOOR.matcher(name);
            if (pack.matches()) {
                ranges.add(new Range(Long.parseLong(pack.group(1)), Long.parseLong(pack.group(2))));
            } else if (oldest.matches()) {
                floor = Long.parseLong(oldest.group(1));
                floorFiles.add(FOLDER + "/" + name);
            }
        }
        return new PackedCommits(storage, floor, ranges, floorFiles);
    }

    /** Reads again if a pack was merged or deleted meanwhile. */
    public static <T> T read(Storage storage, Reader<T> reader) throws IOException {
        for (PackedCommits packs = list(storage); ; ) {
            try {
                return reader.read(packs);
            } catch (NoSuchFileException e) {
                PackedCommits again = list(storage);
                if (again.equals(packs)) {
                    throw e;
                }
                packs = again;
            }
        }
    }

    /** No commit before this one is read from a file of its own. */
    public long firstUnpacked() {
        long first = Math.max(1, floor);
        for (Range range : ranges) {
            first = Math.max(first, range.last + 1);
        }
        return first;
    }

    /** The oldest retained commit that is packed, if any is. */
    public OptionalLong oldest() {
        return ranges.stream()
                .filter(range -> range.last >= floor)
                .mapToLong(range -> Math.max(floor, range.first))
                .min();
    }

    Optional<CommitSummary> find(long number) throws IOException {
        return summaries(number, number).findFirst();
    }

    /** The retained commits in a range, in order. Pages are read as they are needed. */
    public Stream<CommitSummary> summaries(long first, long last) throws IOException {
        List<Supplier<Stream<CommitSummary>>> pages = new ArrayList<>();
        forEachPage(first, last, (pack, page, from) -> pages.add(() -> pack.read(page, from, last)));
        return pages.stream().flatMap(Supplier::get);
    }

    /** The lowest {@link Manifest.Stamp#earliestChange} of the packed commits in a range. */
    long earliestChange(long first, long last) throws IOException {
        LongStream.Builder times = LongStream.builder();
        forEachPage(first, last, (pack, page, from) -> {
            if (page.first() >= from && page.last() <= last) {
                times.add(page.earliestChange());
            } else {
                pack.read(page, from, last)
                        .forEach(commit -> times.add(commit.stamp().earliestChange()));
            }
        });
        return times.build().min().orElse(Manifest.NO_CHANGE);
    }

    /** The first packed commit from a number on that was made at a time or later. */
    public OptionalLong firstCommittedFrom(long number, long time) throws IOException {
        List<CommitSummary> found = new ArrayList<>();
        forEachPage(number, Long.MAX_VALUE, (pack, page, from) -> {
            if (found.isEmpty() && page.lastCommittedAt() >= time) {
                pack.read(page, from, Long.MAX_VALUE)
                        .filter(commit -> commit.stamp().committedAt() >= time)
                        .findFirst()
                        .ifPresent(found::add);
            }
        });
        return found.stream().mapToLong(CommitSummary::number).findFirst();
    }

    /** The anchors of the retained commits, in order. */
    public List<Anchor> anchors() throws IOException {
        NavigableMap<Long, Anchor> anchors = new TreeMap<>();
        for (Range range : ranges) {
            if (range.last >= floor) {
                open(range).anchors().forEach(anchor -> anchors.put(anchor.number(), anchor));
            }
        }
        return List.copyOf(anchors.tailMap(floor).values());
    }

    /** @throws StoreException if a file is damaged, or a pack is missing */
    public void verify() throws IOException {

        long next = floor > 0 || ranges.isEmpty() ? floor : ranges.get(0).first;
        for (Range range : ranges) {
            if (range.first > next) {
                throw new StoreException(storage.describe(FOLDER) + " lacks commits " + next + " to "
                        + (range.first - 1) + "; restore it from a backup.");
            }
            CommitPack pack = open(range);
            pack.pages().forEach(page -> page.frame().read(pack.file()));
            next = Math.max(next, range.last + 1);
        }
    }

    /** Declares that all commits before one have expired. It comes before any deletion, so that no pack brings them back. The file is empty, and so fits on a full disk. */
    public void raiseFloor(long oldest) throws IOException {
        if (oldest > floor) {
            try (ScratchFolder scratch = storage.scratch()) {
                storage.publish(
                        Files.createFile(scratch.newPath()), FOLDER + "/" + CommitLog.padded(oldest) + ".oldest");
            }
        }
    }

    /** Deletes the files that others have replaced, and the packs that have expired. */
    public void deleteObsolete() throws IOException {
        for (Range range : ranges) {
            if (range.last < floor || ranges.stream().anyMatch(other -> replaces(other, range))) {
                storage.delete(range.name());
            }
        }
        for (String name : floorFiles.subList(0, Math.max(0, floorFiles.size() - 1))) {
            storage.delete(name);
        }
    }

    /** Publishes the next commits, together with the packs before them that are less than twice as large. */
    void append(List<CommitSummary> commits, List<Anchor> anchors) throws IOException {
        Range all = new Range(
                commits.get(0).number(), commits.get(commits.size() - 1).number());
        for (int i = ranges.size() - 1;
                i >= 0
                        && ranges.get(i).last >= floor
                        && ranges.get(i).last + 1 >= all.first
                        && ranges.get(i).size() < 2 * all.size();
                i--) {
            all = new Range(Math.max(floor, ranges.get(i).first), all.last);
        }
        long first = all.first;
        List<Anchor> kept = Stream.concat(
                        anchors().stream().filter(anchor -> anchor.number() >= first), anchors.stream())
                .toList();
        Stream<CommitSummary> summaries =
                Stream.concat(summaries(first, commits.get(0).number() - 1), commits.stream());
        try (ScratchFolder scratch = storage.scratch()) {
            storage.publish(CommitPack.write(scratch.newPath(), summaries.iterator(), kept), all.name());
        }
    }

    private boolean replaces(Range other, Range range) {
        int order = Long.compare(Math.max(floor, other.first), Math.max(floor, range.first));
        return order <= 0
                && other.last >= range.last
                && (order < 0 || other.last > range.last || other.first > range.first);
    }

    private interface PageVisitor {
        /** @param from the first commit that no earlier page has held */
        void visit(CommitPack pack, CommitPack.Page page, long from);
    }

    private void forEachPage(long first, long last, PageVisitor visitor) throws IOException {
        long next = Math.max(first, floor);
        for (Range range : ranges) {
            if (range.last >= next && range.first <= last && next <= last) {
                CommitPack pack = open(range);
                for (CommitPack.Page page : pack.pages(next, last)) {
                    visitor.visit(pack, page, next);
                }
                next = range.last + 1;
            }
        }
    }

    private CommitPack open(Range range) throws IOException {
        return CommitPack.open(storage.open(range.name()));
    }
}
