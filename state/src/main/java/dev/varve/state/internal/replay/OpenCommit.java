package dev.varve.state.internal.replay;

import dev.varve.state.internal.commit.Cut;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.segment.SourceLimit;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Opens the files of a commit, and selects those that a query needs. */
public final class OpenCommit {
    private final Manifest manifest;
    private final List<OpenFile> files = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>();
    private final Segments all;

    /** @param group {@link Integer#MAX_VALUE} for a segment outside the groups */
    private record Part(int group, boolean base, List<Segment> layouts) {}

    /** @param role such as {@code group 2, by time} */
    public record OpenFile(String name, String role, Segment segment) {}

    /** @param shared files of the store that are open already, with what they have decoded */
    public OpenCommit(Storage storage, Manifest manifest, List<OpenFile> shared) throws IOException {
        this.manifest = manifest;
        Map<String, Segment> known = new HashMap<>();
        shared.stream().filter(file -> !file.segment.isLimited()).forEach(file -> known.put(file.name, file.segment));
        for (int i = 0; i < manifest.groups().size(); i++) {
            GroupEntry group = manifest.groups().get(i);
            String name = "group " + (i + 1);
            if (group.base().isPresent()) {
                parts.add(new Part(
                        i, true, List.of(open(storage, known, group.base().get(), null, name + ", base"))));
            }
            List<Segment> layouts = new ArrayList<>();
            for (SegmentEntry entry : group.layouts()) {
                String layout = group.byVertex().equals(Optional.of(entry)) ? ", by vertex" : ", by time";
                layouts.add(open(storage, known, entry, manifest.limitOf(entry), name + layout));
            }
            parts.add(new Part(i, false, layouts));
        }
        for (SegmentEntry entry : manifest.segments()) {
            Segment segment = open(storage, known, entry, manifest.limitOf(entry), "not yet in groups");
            parts.add(new Part(Integer.MAX_VALUE, false, List.of(segment)));
        }
        all = Segments.of(parts.stream().map(Part::layouts).toList());
    }

    Manifest manifest() {
        return manifest;
    }

    List<OpenFile> files() {
        return files;
    }

    /** The last group whose base is at or before a time, and before every activity that is hidden or outside the groups. */
    int groupToStartFrom(long time) {
        Cut cut = manifest.cut();
        long latest =
                cut == null || cut.changedFrom() > time ? time : Math.max(cut.changedFrom(), Long.MIN_VALUE + 1) - 1;
        for (SegmentEntry entry : manifest.segments()) {
            latest = Math.min(latest, entry.summary().firstTime() - 1);
        }
        int group = Math.max(0, manifest.groups().size() - 1);
        while (group > 0 && manifest.groups().get(group).start() > latest) {
            group--;
        }
        return group;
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
        return all.only(i -> parts.get(i).base ? parts.get(i).group == group : parts.get(i).group >= group);
    }

    private Segment open(
            Storage storage, Map<String, Segment> known, SegmentEntry entry, @Nullable SourceLimit limit, String role)
            throws IOException {
        Segment segment =
                limit == null && known.containsKey(entry.name()) ? known.get(entry.name()) : entry.open(storage, limit);
        files.add(new OpenFile(entry.name(), role, segment));
        return segment;
    }
}
