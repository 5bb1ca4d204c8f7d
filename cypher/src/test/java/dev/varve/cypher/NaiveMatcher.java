package dev.varve.cypher;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.testkit.NaiveSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Matches a {@link RandomPattern} in one snapshot by trying everything. It shares no code with the engine. */
final class NaiveMatcher {
    /** Without the window, since a vertex keeps its state while only a contact makes it a node. */
    final NaiveSnapshot states;

    private final Set<String> vertices;
    private final Map<String, List<Link>> around = new HashMap<>();

    /** An edge or a contact. Its number tells it from its equals. */
    record Link(int number, String src, String dst, String label, double weight, long time) {}

    /** The vertex of each node, and the relationships of each part, by their indexes. */
    record Match(List<String> nodes, List<List<Link>> parts) {}

    NaiveMatcher(List<Activity> history, boolean directed, Snapshots snapshots, int index, boolean contacts) {
        NaiveSnapshot snapshot = NaiveSnapshot.of(history, directed, snapshots, index);
        states = NaiveSnapshot.of(history, directed, snapshots.narrowed(snapshots.view(), null, null), index);
        vertices = new TreeSet<>(snapshot.vertices().keySet());
        List<Link> links = new ArrayList<>();
        if (contacts) {
            Predicate<Activity> counted = NaiveSnapshot.counted(history, directed, snapshots, index);
            for (Activity each : history) {
                if (each.op() == Op.ADD_EDGE
                        && each.time() <= snapshots.time(index)
                        && each.time() > snapshots.windowStart(index)
                        && counted.test(each)) {
                    boolean swap = !directed && NaiveSnapshot.ID_ORDER.compare(each.src(), each.dst()) > 0;
                    links.add(new Link(
                            links.size(),
                            swap ? each.dst() : each.src(),
                            swap ? each.src() : each.dst(),
                            each.label(),
                            Objects.requireNonNullElse(each.weight(), 1.0),
                            each.time()));
                }
            }
        } else {
            snapshot.edges()
                    .forEach((key, edge) -> links.add(
                            new Link(links.size(), key.src(), key.dst(), key.label(), edge.weight(), edge.addedAt())));
        }
        for (Link link : links) {
            for (String end : new HashSet<>(List.of(link.src, link.dst))) {
                vertices.add(end);
                around.computeIfAbsent(end, same -> new ArrayList<>()).add(link);
            }
        }
    }

    List<Link> around(String vertex) {
        return around.getOrDefault(vertex, List.of());
    }

    List<Match> matches(RandomPattern pattern) {
        List<Match> found = new ArrayList<>();
        extend(pattern, new String[pattern.nodes], new ArrayList<>(), found);
        found.removeIf(
                match -> !pattern.tests.stream().allMatch(test -> test.passes().test(match, this)));
        return found;
    }

    private void extend(RandomPattern pattern, String[] nodes, List<List<Link>> parts, List<Match> found) {
        RandomPattern.Part part = parts.size() < pattern.parts.size() ? pattern.parts.get(parts.size()) : null;
        int open = part == null ? Arrays.asList(nodes).indexOf(null) : nodes[part.from()] == null ? part.from() : -1;
        if (open >= 0) {
            for (String vertex : vertices) {
                String[] more = nodes.clone();
                more[open] = vertex;
                extend(pattern, more, parts, found);
            }
        } else if (part == null) {
            found.add(new Match(List.of(nodes), parts));
        } else {
            walk(pattern, nodes, parts, nodes[part.from()], List.of(), found);
        }
    }

    private void walk(
            RandomPattern pattern,
            String[] nodes,
            List<List<Link>> parts,
            String at,
            List<Link> trail,
            List<Match> found) {
        RandomPattern.Part part = pattern.parts.get(parts.size());
        if (trail.size() >= part.min() && (nodes[part.to()] == null || nodes[part.to()].equals(at))) {
            String[] more = nodes.clone();
            more[part.to()] = at;
            extend(
                    pattern,
                    more,
                    Stream.concat(parts.stream(), Stream.of(trail)).toList(),
                    found);
        }
        for (Link link : trail.size() < part.max() ? around(at) : List.<Link>of()) {
            boolean points = part.arrow() == 0 || (part.arrow() > 0 ? link.src : link.dst).equals(at);
            if (points
                    && (part.type().isEmpty() || part.type().equals(link.label))
                    && !trail.contains(link)
                    && parts.stream().noneMatch(used -> used.contains(link))) {
                walk(
                        pattern,
                        nodes,
                        parts,
                        link.src.equals(at) ? link.dst : link.src,
                        Stream.concat(trail.stream(), Stream.of(link)).toList(),
                        found);
            }
        }
    }
}
