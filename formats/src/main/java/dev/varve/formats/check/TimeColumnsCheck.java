package dev.varve.formats.check;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.schemas.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds properties that may be the activities' real times, or the ends of their intervals. */
final class TimeColumnsCheck {
    private static final Pattern END = Pattern.compile(
            "(date|time|valid|active|is)?(end|ended|ending|stop|stopped|finish|finished|thru|through|till|terminus|offset|close|closed|deleted|deletion|removed|removal"
                    + "|expires|expired|expiry|expiration|terminated|termination|cancell?ed|lastseen)(at|on|date|time|datetime|timestamp|ts|ms|year|day|step)*|to(date|time)|(date|time|effective)to|tend");
    private static final Pattern START = Pattern.compile(
            "(date|time)?(start|begin|onset|step|timestep|tick|year|month|week|day|period|round|frame|snapshot|wave)(at|on|date|time|ts|year)*|tstart");
    private static final Pattern BIRTH = Pattern.compile(".*(birth|born).*|dob");
    private static final Pattern COUNTER = Pattern.compile("-?\\d+(\\.0)?|\\d{4}-\\d\\d");
    private static final int MAX_COLUMNS = 1000;
    private static final int ENOUGH_VALUES = 100;
    private static final long DAY = 86_400_000;
    private static final long QUARTER_HOUR = 900_000;
    /** How far a zone may be from UTC. */
    private static final long MAX_OFFSET = 56 * QUARTER_HOUR;

    private final Mapping mapping;
    private final Map<String, Column> columns = new LinkedHashMap<>();
    /** The columns that are named like ends. They may be nearly empty, so every record is searched for them. */
    private final List<Column> ends = new ArrayList<>();

    private static final class Column {
        final String name;
        final String plain;
        final boolean namedAsEnd;
        final boolean namedAsTime;
        /** Empty if the records had no time. */
        String timeName = "";

        long values;
        long timeLike;
        long notEarlier;
        long same;

        Column(String name) {
            this.name = name;
            plain = Role.plain(name);
            namedAsEnd = END.matcher(plain).matches();
            namedAsTime = TimeParser.isNameOfTime(name);
        }

        boolean mostly(long count) {
            return count > 0.9 * (double) values;
        }
    }

    TimeColumnsCheck(Mapping mapping) {
        this.mapping = mapping;
    }

    void see(InputRecord record, long time, TimeParser times, boolean sampled) {
        ColumnRoles roles = record.columns;
        // A record with an operation was written for Varve, or is a change event.
        if (roles == null || (!record.get(Role.OP).isEmpty() && record.has(Role.TIME))) {
            return;
        } else if (!sampled) {
            for (int i = 0; i < ends.size(); i++) {
                if (ends.get(i).values < ENOUGH_VALUES) {
                    see(ends.get(i), record, roles, time, times);
                }
            }
            return;
        }
        for (String name : roles.propertyNames()) {
            Column column = columns.get(name);
            if (column == null && columns.size() < MAX_COLUMNS) {
                column = new Column(name);
                columns.put(name, column);
                if (column.namedAsEnd) {
                    ends.add(column);
                }
            }
            if (column != null) {
                see(column, record, roles, time, times);
            }
        }
    }

    void report(Consumer<Message> warnings) {
        Optional<Column> end = ends.stream()
                .filter(column -> column.mostly(column.notEarlier) && !mapping.maps(Role.UNTIL))
                .findFirst();
        end.ifPresent(column -> warnings.accept(Message.of(
                "%s became a property, and removes nothing; if edges end then, give {map=until=%s}, and if not, {map=until=}.",
                quote(column.name), MappingParameters.word(column.name))));
        columns.values().stream()
                .filter(column -> !mapping.maps(Role.TIME)
                        && !column.namedAsEnd
                        && column.mostly(column.timeLike)
                        && !column.mostly(column.same))
                .findFirst()
                .ifPresent(column -> warnings.accept(
                        column.timeName.isEmpty()
                                ? Message.of(
                                        "%s became a property, and the records have no time of their own; if it is their time, give {map=time=%s}%s, and if not, {map=time=}.",
                                        quote(column.name),
                                        MappingParameters.word(column.name),
                                        ends.stream()
                                                .filter(each -> each.values > 0)
                                                .findFirst()
                                                .map(each -> Message.of(
                                                        " {map=until=%s}", MappingParameters.word(each.name)))
                                                .orElse(Message.of("")))
                                : Message.of(
                                        "the times are from %s, but %s holds times too; choose with {map=time=%s} or {map=time=%s}.",
                                        quote(column.timeName),
                                        quote(column.name),
                                        MappingParameters.word(column.timeName),
                                        MappingParameters.word(column.name))));
    }

    /** Whether two texts may say the same: one may be only the other's day, or its local time. */
    private static boolean areSame(String one, String other, long distance) {
        Predicate<String> isDay = text -> text.length() <= "2024-03-01".length() && TimeParser.looksLikeDate(text);
        if (isDay.test(one) != isDay.test(other)) {
            return distance < DAY + MAX_OFFSET;
        }
        boolean inTwoForms = TimeParser.looksLikeDate(one) != TimeParser.looksLikeDate(other);
        return distance == 0 || (inTwoForms && distance <= MAX_OFFSET && (distance + 999) % QUARTER_HOUR < 2000);
    }

    private void see(Column column, InputRecord record, ColumnRoles roles, long time, TimeParser times) {
        String text = record.propertyText(column.name);
        if (text.isEmpty()
                || (column.namedAsEnd
                        && !Character.isDigit(text.charAt(0))
                        && !TimeParser.looksLikeDate(text)
                        && text.length() < 9)) {
            return;
        }
        boolean timed = record.has(Role.TIME);
        if (timed && !roles.has(Role.TIME) && !column.namedAsEnd) {
            return;
        }
        column.values++;
        column.timeName = roles.nameOf(Role.TIME);
        boolean counter = COUNTER.matcher(text).matches()
                && (timed
                        ? Role.TIME.usualHeaders().contains(column.plain)
                                && !times.scale().isCalendar()
                        : START.matcher(column.plain).matches());
        boolean timeLike = counter
                || (TimeParser.looksLikeDate(text)
                        ? !BIRTH.matcher(column.plain).matches()
                        : (column.namedAsTime || !timed) && TimeParser.looksLikeTime(text));
        column.timeLike += timeLike ? 1 : 0;
        if (timed && (timeLike || column.namedAsEnd)) {
            OptionalLong other = times.peek(text);
            column.notEarlier += other.isPresent() && other.getAsLong() >= time && !roles.has(Role.UNTIL) ? 1 : 0;
            column.same += other.isPresent() && areSame(record.get(Role.TIME), text, Math.abs(other.getAsLong() - time))
                    ? 1
                    : 0;
        }
    }
}
