package dev.varve.formats.check;

import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.PlainRows;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Watches all records of an import, and gives warnings at its end. Checks that cost much look at the first records, and
 * at a random share of the rest. Their memory is bounded.
 */
public final class InputChecks {
    private static final int FIRST_RECORDS = 10_000;
    private static final int SAMPLE_ONE_IN = 32;

    private final IdCheck ids;
    private final WeightCheck weights = new WeightCheck();
    private final WeightCheck weightsOfIntervals = new WeightCheck();
    private final EndsCheck ends;
    private final @Nullable TimeColumnsCheck timeColumns;
    private final @Nullable PositionCheck positions;
    private final RangeCheck range;
    private final SplittableRandom random = new SplittableRandom(1);
    private long records;
    private boolean overlaps;

    /** Whether the last record's roles were assumed from the number of its columns. */
    private boolean byPosition;

    private boolean hasRecordOfFile;

    /** @param known whether the graph already has an id */
    public InputChecks(ReadOptions options, Predicate<String> known) {
        Mapping mapping = options.mapping();
        boolean declared = !options.table().columns().isEmpty();
        ids = new IdCheck(mapping, known);
        ends = new EndsCheck(mapping, ids);
        timeColumns = declared ? null : new TimeColumnsCheck(mapping);
        positions = declared ? null : new PositionCheck();
        range = new RangeCheck(options);
    }

    /** Takes a record of edges, with the activities that it gave. */
    public void see(InputRecord record, MappedRecord mapped, TimeParser times, boolean directed) {
        if (mapped.activities().isEmpty()) {
            return;
        }
        boolean sampled = records++ < FIRST_RECORDS || random.nextInt(SAMPLE_ONE_IN) == 0;
        Activity first = mapped.activities().get(0);
        byPosition = record.byPosition;
        hasRecordOfFile = true;
        ids.see(record);
        range.see(mapped, times.scale(), sampled);
        if (first.weight() != null && record.get(Role.OP).isEmpty()) {
            WeightCheck check = mapped.intervals().isEmpty() ? weights : weightsOfIntervals;
            mapped.activities().forEach(activity -> check.see(activity, directed));
        }
        if (!record.byPosition) {
            ends.see(record);
        }
        if (!first.op().isEdge()) {
            return;
        } else if (record.byPosition && positions != null && sampled) {
            positions.see(record);
        } else if (!record.byPosition && timeColumns != null) {
            timeColumns.see(record, first.time(), times, sampled);
        }
    }

    /** Whether the next row must come as a record, even if it is plain. */
    public boolean needsRecords() {
        return records < FIRST_RECORDS || !hasRecordOfFile;
    }

    public void startFile() {
        hasRecordOfFile = false;
    }

    /** Takes a plain row, with its activity. It has no properties, and the columns of the records before it. */
    public void see(PlainRows rows, int row, Activity activity, TimeScale scale, boolean directed) {
        boolean sampled = random.nextInt(SAMPLE_ONE_IN) == 0;
        ids.seeEnds(activity.src(), activity.dst());
        range.see(activity.time(), scale, sampled);
        if (activity.weight() != null && !rows.hasOp(row)) {
            weights.see(activity, directed);
        }
        if (sampled && byPosition && positions != null && activity.op().isEdge()) {
            positions.see(rows.record(row));
        }
    }

    /** Says that some intervals of one edge overlap. Only then can their weights replace each other. */
    public void seeOverlaps() {
        overlaps = true;
    }

    /** Takes a record of vertices. */
    public void seeVertex(InputRecord record) {
        ids.seeVertex(record.get(Role.SRC));
    }

    /** Says that the user weighs edges by their contacts, so that weights may well repeat. */
    public void expectRepeatedWeights() {
        weights.turnOff();
        weightsOfIntervals.turnOff();
    }

    public List<Message> warnings() {
        List<Message> warnings = new ArrayList<>();
        Optional.ofNullable(positions).ifPresent(check -> check.report(warnings::add));
        if (warnings.isEmpty()) {
            // With the columns in the wrong roles, any other finding would mislead.
            ids.report(warnings::add);
            ends.report(warnings::add);
            (weights.hasRepeat() || !overlaps ? weights : weightsOfIntervals).report(warnings::add);
            Optional.ofNullable(timeColumns).ifPresent(check -> check.report(warnings::add));
            range.report(warnings::add);
        }
        return warnings;
    }
}
