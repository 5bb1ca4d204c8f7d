package dev.varve.state.internal.replay;

import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.Storage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The files of a commit, opened, and which of them a question needs. */
public final class OpenCommit {
    private final Manifest manifest;
    private final List<OpenFile> files = new ArrayList<>();
    /** For each part, the group whose base it is, or -1. */
    private final IntArrayList baseOf = new IntArrayList();
    /** For each part, its group, or -1 outside the groups. */
    private final IntArrayList groupOf = new IntArrayList();

    private final Segments all;

    /** @param role such as {@code group 2, by time} */
    public record OpenFile(String name, String role, Segment segment) {}

    /** @param shared files of the store that are open already, with what they have decoded */
    public OpenCommit(Storage storage, Manifest manifest, List<OpenFile> shared) throws IOException {
        this.manifest = manifest;
        Map<String, Segment> known = new HashMap<>();
        shared.forEach(file -> known.put(file.name, file.segment));
        Opener opener = entry -> known.containsKey(entry.name()) ? known.get(entry.name()) : entry.open(storage);
        List<List<Segment>> parts = new ArrayList<>();
        for (int i = 0; i < manifest.groups().size(); i++) {
            GroupEntry group = manifest.groups().get(i);
            String name = "group " + (i + 1);
            if (group.base().isPresent()) {
                parts.add(open(opener, List.of(group.base().get()), entry -> name + ", base", i, true));
            }
            parts.add(open(
                    opener,
                    group.layouts(),
                    entry -> name + (group.byVertex().equals(Optional.of(entry)) ? ", by vertex" : ", by time"),
                    i,
                    false));
        }
        for (SegmentEntry segment : manifest.segments()) {
            parts.add(open(opener, List.of(segment), entry -> "not yet in groups", -1, false));
        }
        all = Segments.of(parts);
    }

    public Manifest manifest() {
        return manifest;
    }

    public List<OpenFile> files() {
        return files;
    }

    /** The last group whose base is at or before a time, and before every activity outside the groups. */
    int groupToStartFrom(long time) {
        long late = manifest.segments().stream()
                .mapToLong(entry -> entry.summary().firstTime() - 1)
                .min()
                .orElse(Long.MAX_VALUE);
        return (int) Math.max(
                0,
                manifest.groups().stream()
                                .filter(group -> group.start() <= Math.min(time, late))
                                .count()
                        - 1);
    }

    /** The end of the group that a time falls in. */
    long endOfGroup(long time) {
        return manifest.groups().stream()
                .mapToLong(GroupEntry::start)
                .filter(start -> start >= time)
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }

    /** A group's base and all activities after it. From the first group, that is every activity once. */
    Segments from(int group) {
        return all.only(part -> baseOf.getInt(part) >= 0
                ? baseOf.getInt(part) == group
                : groupOf.getInt(part) < 0 || groupOf.getInt(part) >= group);
    }

    private interface Opener {
        Segment open(SegmentEntry entry) throws IOException;
    }

    private List<Segment> open(
            Opener opener, List<SegmentEntry> layouts, Function<SegmentEntry, String> role, int group, boolean base)
            throws IOException {
        List<Segment> opened = new ArrayList<>();
        for (SegmentEntry entry : layouts) {
            opened.add(opener.open(entry));
            files.add(new OpenFile(entry.name(), role.apply(entry), opened.get(opened.size() - 1)));
        }
        groupOf.add(group);
        baseOf.add(base ? group : -1);
        return opened;
    }
}
