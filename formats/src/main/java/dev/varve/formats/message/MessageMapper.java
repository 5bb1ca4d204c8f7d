package dev.varve.formats.message;

import dev.varve.formats.mapping.ActivityMapper;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.NamesSeen;
import dev.varve.formats.mapping.PartitionColumns;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RoleAssigner;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.schemas.TimeScale;
import java.util.function.LongSupplier;

/** Turns single records into activities, by the same rules as the rows of files. Not thread-safe. */
public final class MessageMapper {
    private final NamesSeen seen;
    private final RoleAssigner roles;
    private final ActivityMapper activities;
    private final TimeParser times;

    /** @param scale the graph's */
    public MessageMapper(Mapping mapping, TimeLimits limits, TimeScale scale, boolean directed) {
        ReadOptions options = ReadOptions.of(mapping, limits);
        seen = new NamesSeen(options);
        roles = new RoleAssigner(new ColumnNaming(options, false, PartitionColumns.NONE, seen));
        activities = new ActivityMapper(options, new ActivityMapper.Target(scale, directed, false, false, false));
        times = new TimeParser(scale, mapping.times());
    }

    /**
     * @param sentAt supplies the time if the record has none
     * @throws BadInputException if the record cannot be read
     */
    public MappedRecord map(InputRecord record, LongSupplier sentAt) {
        roles.assign(record);
        record.openEnded |= record.has(Role.UNTIL)
                && record.get(Role.UNTIL).isEmpty()
                && record.get(Role.OP).isEmpty();
        return activities.map(record, text -> text.isEmpty() ? sentAt.getAsLong() : times.read(text));
    }

    public NamesSeen namesSeen() {
        return seen;
    }

    public TimeParser times() {
        return times;
    }
}
