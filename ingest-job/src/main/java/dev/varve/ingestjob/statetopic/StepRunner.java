package dev.varve.ingestjob.statetopic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.schemas.TimeScale;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.OpenSegments;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.segment.SourceLimit;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Carries out the planner's steps for one task's vertices. */
final class StepRunner {
    private final Store store;
    private final TimeScale scale;
    private final VertexTable table;
    private final Predicate<String> owned;
    private final BiConsumer<StateMessage.Kind, byte[]> messages;
    private final OpenSegments segments;

    /** The files of the commit that the state holds. They have no late activities. */
    private Set<String> applied = Set.of();

    private List<OpenCommit.OpenFile> openFiles = List.of();

    StepRunner(
            Store store,
            TimeScale scale,
            VertexTable table,
            Predicate<String> owned,
            BiConsumer<StateMessage.Kind, byte[]> messages) {
        this.store = store;
        this.scale = scale;
        this.table = table;
        this.owned = owned;
        this.messages = messages;
        segments = new OpenSegments(store.storage());
    }

    /** @param published for a repair, what a consumer of the topic has */
    void run(StateStep step, @Nullable VertexTable published) {
        switch (step.kind()) {
            case START ->
                messages.accept(
                        StateMessage.Kind.START, Long.toString(step.topicEnd()).getBytes(UTF_8));
            case CLEAR -> {
                change(table, List.of(), StateMessage.Kind.SEAL, vertices -> vertices.removeIf(any -> true));
                if (step.publish()) {
                    messages.accept(StateMessage.Kind.RESET, new byte[0]);
                }
            }
            case ADVANCE -> advance(step);
            case RELOAD -> reload(step, table);
            case REPAIR -> reload(step, requireNonNull(published));
        }
        messages.accept(StateMessage.Kind.COMMIT, new byte[0]);
    }

    private void reload(StateStep step, VertexTable into) {
        NumberedGraph graph = numbered(open(step.to()));
        change(
                into,
                step.publish() ? List.of(step.to()) : List.of(),
                StateMessage.Kind.SEAL,
                vertices -> Reload.run(graph, step.to().asOf(), vertices));
        applied = Set.of();
    }

    private void advance(StateStep step) {
        StoreView graph = open(step.to());
        long asOf = step.from().asOf();
        long earliest = store.earliestChange(step.from().commit().number(), graph.commit());
        if (asOf != StreamPosition.NEVER
                && earliest <= asOf
                && graph.activities() > step.from().commit().activities()) {
            NumberedGraph numbered = numbered(graph);
            Set<Segment> old = numbered.files().stream()
                    .filter(file -> applied.contains(file.name()))
                    .map(OpenCommit.OpenFile::segment)
                    .collect(Collectors.toSet());
            SourceLimit seen = step.from().commit().limitIn(graph.manifest());
            change(
                    table,
                    step.publish() ? List.of(step.to().at(asOf)) : List.of(),
                    StateMessage.Kind.REVISION,
                    vertices -> LateCorrection.run(
                            numbered, earliest, asOf, seen, segment -> !old.contains(segment), vertices));
        }
        if (!step.seals().isEmpty()) {
            Segments range = graph.between(segments, asOf + 1, step.to().asOf());
            change(
                    table,
                    step.publish() ? step.seals().stream().map(step.to()::at).toList() : List.of(),
                    StateMessage.Kind.SEAL,
                    vertices -> Advance.run(range, () -> numbered(graph), asOf, step.seals(), vertices));
        }
        applied = graph.manifest()
                .parts()
                .filter(part -> graph.manifest().limitOf(part) == null)
                .map(SegmentEntry::name)
                .collect(Collectors.toSet());
        openFiles = openFiles.stream()
                .filter(file -> graph.manifest()
                        .files()
                        .anyMatch(listed -> listed.name().equals(file.name())))
                .toList();
    }

    private void change(
            VertexTable into, List<StatePosition> seals, StateMessage.Kind marker, Consumer<OwnVertices> change) {
        try (StateOutput out = new StateOutput(seals, scale, messages)) {
            change.accept(new OwnVertices(into, owned, out));
            out.finish(marker);
        }
    }

    private StoreView open(StatePosition position) {
        return store.restore(position.commit())
                .orElseThrow(() -> new StoreException(
                        "activities were taken out of " + store + ", so the job restarts to publish that."));
    }

    private NumberedGraph numbered(StoreView graph) {
        NumberedGraph numbered = graph.numbered(openFiles);
        openFiles = numbered.files();
        return numbered;
    }
}
