package dev.varve.cli.maintenance;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.cli.input.SkippedRows;
import dev.varve.cli.terminal.Console;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.removal.ActivitySelection;
import dev.varve.state.internal.removal.Erasure;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.PropertyIndex;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SchemaEntry;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.TimeRange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** Tells the user what an erasure does, and what it cannot reach. */
record ErasureReport(Console console, Store store, ActivitySelection selection, TimeScale scale) {
    private static final int IDS_SHOWN = 5;

    void warnOfUnknownIds(StoreView graph) {
        List<String> unknown = selection.vertices().stream()
                .filter(id -> graph.numbered().segments().vertices().find(id) < 0)
                .toList();
        if (!unknown.isEmpty()) {
            console.say("Warning: no activity names " + listed(unknown)
                    + "; unless that was erased before, check --vertex (ids are text, so 007 is not 7).");
        }
    }

    void preview(long count, List<String> queries) {
        String also = queries.isEmpty() ? "" : ", and perhaps the continuous queries " + String.join(", ", queries);
        console.say("Would erase " + activities(count) + ", and delete all earlier commits" + also
                + ". Nothing was changed; to erase, give --yes.");
    }

    void erased(Erasure.Outcome outcome, long skippedRows, List<String> queries) {
        console.say(
                outcome.commit() == 0
                        ? "Nothing was erased: the store has " + activities(0) + "."
                        : "Erased " + activities(outcome.activities()) + " as commit " + outcome.commit()
                                + ", and deleted all earlier commits.");
        if (skippedRows > 0) {
            console.say("  deleted " + Console.count(skippedRows, "skipped row", "skipped rows"));
        }
        if (!queries.isEmpty()) {
            console.say("  deleted the continuous queries that named an erased vertex: " + String.join(", ", queries));
        }
        outcome.busy()
                .forEach(place -> console.say("Warning: another writer has not finished " + place
                        + ", which may hold erased data; run this again in a minute, once it has ended."));
        List<String> topics = store.latest().manifest().streams().stream()
                .map(StreamEntry::topic)
                .distinct()
                .toList();
        String named = topics.isEmpty()
                ? ""
                : " (" + String.join(", ", topics) + ", and the topics of dead letters, changes and results)";
        console.say(
                "This cannot reach Kafka" + named
                        + ", clones, backups, exports, the imported files, or checkpoints and savepoints outside the store. Activities that arrive later are stored as usual.");
    }

    void warnOfStoppedJob(String topic) {
        console.say(
                "Warning: a job on a cluster kept its checkpoints for " + quote(topic)
                        + " in the store, and stops if it is running; submit it again. With a --checkpoint-dir outside the store it would go on.");
    }

    /** @param programs the continuous queries that may name one of the ids */
    void warnOfTraces(StoreView graph, List<String> ids, List<String> programs) {
        for (String id : ids) {
            List<String> properties = propertiesHolding(id, graph.numbered().segments());
            if (!properties.isEmpty()) {
                console.say(
                        "Warning: activities of other vertices still have " + quote(id) + " as a value of "
                                + listed(properties)
                                + "; to erase one, give its src as --vertex and its time as --from and --to, and check the count first.");
            }
            if (graph.numbered().segments().schema().counts().keySet().stream()
                    .anyMatch(entry -> entry.name().equals(id))) {
                console.say(
                        "Warning: " + quote(id)
                                + " is still the name of a label or a property of other vertices' activities; varve schema lists it.");
            }
        }
        if (!programs.isEmpty()) {
            console.say("Warning: an argument of the continuous queries " + String.join(", ", programs)
                    + " equals an erased id; if it means the vertex, delete them with varve continuous remove.");
        }
        if (ids.size() < Math.max(1, selection.vertices().size())
                && !StoreIo.call("read " + store, () -> store.storage().list(SkippedRows.FOLDER))
                        .isEmpty()) {
            console.say("Warning: the bad rows in " + store.storage().describe(SkippedRows.FOLDER)
                    + " have no known times, so they were kept; delete any that are in the range.");
        }
    }

    /** The index of properties names the candidates, and their activities show which really have the text. */
    private static List<String> propertiesHolding(String text, Segments history) {
        List<String> found = new ArrayList<>();
        for (SchemaEntry entry : history.schema().counts().keySet()) {
            if (entry.type().matches("string|list") && !found.contains(entry.name())) {
                BitSet owners = history.withProperty(
                        PropertyIndex.hash(entry.kind() == SchemaEntry.Kind.EDGE_PROPERTY, entry.name(), text));
                ActivityCursor cursor = history.read(Region.ALL.sources(owners).withColumns(List.of(entry.name())));
                while (!found.contains(entry.name()) && cursor.next()) {
                    Object value = cursor.column(0).value(cursor.row());
                    if (value instanceof List<?> list ? list.contains(text) : text.equals(value)) {
                        found.add(entry.name());
                    }
                }
            }
        }
        return found;
    }

    private String activities(long count) {
        return Console.count(count, "activity", "activities")
                + (selection.vertices().isEmpty() ? "" : " of " + listed(selection.vertices()))
                + (selection.from() == TimeRange.ALL.from() ? "" : " from " + scale.format(selection.from()))
                + (selection.to() == TimeRange.ALL.to() ? "" : " up to " + scale.format(selection.to()));
    }

    private static String listed(List<String> names) {
        return names.stream().limit(IDS_SHOWN).map(BadInputException::quote).collect(Collectors.joining(", "))
                + (names.size() > IDS_SHOWN ? " and " + (names.size() - IDS_SHOWN) + " more" : "");
    }
}
