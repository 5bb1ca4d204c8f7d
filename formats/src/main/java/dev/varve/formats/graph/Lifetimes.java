package dev.varve.formats.graph;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.SpecialTimes;
import dev.varve.formats.mapping.Timesets;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.TimeScale;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * When the elements and values of a dynamic GEXF file exist. An interval includes its ends unless they are marked open.
 * A timestamp holds until the file's next one, so that the graph at each is the file's.
 */
final class Lifetimes {
    static final Moment BEFORE_ALL = new Moment(new BigDecimal("-1e500"), false, "");
    static final Moment AFTER_ALL = new Moment(new BigDecimal("1e500"), false, "");
    static final List<Interval> ALWAYS = List.of(new Interval(BEFORE_ALL, AFTER_ALL));

    private static final Pattern TIME_ATTRIBUTE = Pattern.compile("(start|end)(open)?|timestamps?|intervals");

    private final ZoneId zone;
    private final NavigableSet<Moment> timestamps = new TreeSet<>();
    private Moment earliest = AFTER_ALL;

    /** A time, or the instant just after it. */
    record Moment(BigDecimal value, boolean after, String text) implements Comparable<Moment> {
        @Override
        public int compareTo(Moment other) {
            int order = value.compareTo(other.value);
            return order != 0 ? order : Boolean.compare(after, other.after);
        }

        boolean isBefore(Moment other) {
            return compareTo(other) < 0;
        }
    }

    /** It includes its start and not its end. */
    record Interval(Moment from, Moment until) {}

    Lifetimes(ZoneId zone) {
        this.zone = zone;
    }

    /** Notes the times of an element and of all within it. All must be noted before any lifetime is asked for. */
    void note(XmlElement element) {
        stamps(element).forEach(this::noteTimestamp);
        ranges(element)
                .flatMap(range -> Stream.of(range.from, range.until))
                .filter(moment -> BEFORE_ALL.isBefore(moment))
                .forEach(moment ->
                        earliest = Collections.min(List.of(earliest, new Moment(moment.value, false, moment.text))));
        element.children().forEach(this::note);
    }

    static boolean hasTimes(XmlElement element) {
        return element.attributes().keySet().stream().anyMatch(TIME_ATTRIBUTE.asMatchPredicate())
                || element.children().stream().anyMatch(Lifetimes::hasTimes);
    }

    void noteTimestamp(String text) {
        Moment moment = moment(text, false);
        timestamps.add(moment);
        earliest = Collections.min(List.of(earliest, moment));
    }

    /** The file's first time, which stands in for a missing start. Empty if it has no times. */
    Optional<Moment> earliest() {
        return Optional.of(earliest).filter(moment -> moment.isBefore(AFTER_ALL));
    }

    boolean areCounters() {
        return Decimals.parse(earliest.text) != null;
    }

    /** In order, and apart from each other. */
    List<Interval> of(XmlElement element) {
        List<XmlElement> spells = Stream.concat(element.within("spells"), element.within("slices"))
                .toList();
        List<Interval> given = spells.isEmpty()
                ? own(element).toList()
                : spells.stream()
                        .flatMap(spell -> own(spell).toList().isEmpty() ? ALWAYS.stream() : own(spell))
                        .toList();
        return merged(given);
    }

    /** The union of some intervals. None at all means no limit. */
    static List<Interval> merged(List<Interval> given) {
        if (given.isEmpty()) {
            return ALWAYS;
        }
        Deque<Interval> merged = new ArrayDeque<>();
        for (Interval next :
                given.stream().sorted(Comparator.comparing(Interval::from)).toList()) {
            Interval last = merged.isEmpty() || merged.getLast().until.isBefore(next.from) ? next : merged.removeLast();
            merged.add(new Interval(last.from, Collections.max(List.of(last.until, next.until))));
        }
        return List.copyOf(merged);
    }

    static List<Interval> common(List<Interval> some, List<Interval> others) {
        List<Interval> common = new ArrayList<>();
        for (int i = 0, j = 0; i < some.size() && j < others.size(); ) {
            Moment from = Collections.max(List.of(some.get(i).from, others.get(j).from));
            boolean firstEnds = some.get(i).until.isBefore(others.get(j).until);
            Moment until = firstEnds ? some.get(i++).until : others.get(j++).until;
            if (from.isBefore(until)) {
                common.add(new Interval(from, until));
            }
        }
        return common;
    }

    private Stream<Interval> own(XmlElement element) {
        Stream<Interval> held = stamps(element)
                .map(text -> moment(text, false))
                .map(stamp -> new Interval(stamp, Objects.requireNonNullElse(timestamps.higher(stamp), AFTER_ALL)));
        return Stream.concat(held, ranges(element));
    }

    private static Stream<String> stamps(XmlElement element) {
        String several = element.get("timestamps");
        Stream<String> listed = Timesets.isOne(several)
                ? Timesets.parse(several, true).stream().map(Timesets.Spell::time)
                : Stream.empty();
        return Stream.concat(listed, Stream.of(element.get("timestamp"))).filter(text -> !text.isEmpty());
    }

    private Stream<Interval> ranges(XmlElement element) {
        if (Timesets.isOne(element.get("intervals"))) {
            return Timesets.parse(element.get("intervals"), false).stream()
                    .map(spell -> range(
                            spell.time(),
                            spell.startsAfterTime(),
                            Objects.toString(spell.until(), ""),
                            spell.endsAfterUntil()));
        }
        // Version 1.2 puts an open end's time in the attribute that says so, and some writers put "true" there.
        Function<String, String> time = name -> element.attributes()
                .getOrDefault(name, element.get(name + "open").matches("true|false") ? "" : element.get(name + "open"));
        Predicate<String> open = name -> !element.get(name + "open").matches("|false");
        return time.apply("start").isEmpty() && time.apply("end").isEmpty()
                ? Stream.empty()
                : Stream.of(range(time.apply("start"), open.test("start"), time.apply("end"), !open.test("end")));
    }

    private Interval range(String start, boolean startsAfter, String end, boolean endsAfter) {
        Interval range = new Interval(
                start.matches("(?i)|-inf(inity)?") ? BEFORE_ALL : moment(start, startsAfter),
                end.isEmpty() || SpecialTimes.isOpenEnd(end) ? AFTER_ALL : moment(end, endsAfter));
        if (range.until.value.compareTo(range.from.value) < 0) {
            throw BadInputException.of("an interval from %s ends earlier, at %s; fix it.", quote(start), quote(end));
        }
        return range;
    }

    private Moment moment(String text, boolean after) {
        BigDecimal number = Decimals.parse(text.strip());
        return new Moment(
                number != null ? number : BigDecimal.valueOf(TimeScale.parseIso(text.strip(), zone)),
                after,
                text.strip());
    }
}
