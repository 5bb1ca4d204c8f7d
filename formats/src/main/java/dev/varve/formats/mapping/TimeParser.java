package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.formats.write.CellText;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses one file's times in the unit inferred from its first rows, and refuses later times that contradict it. */
public final class TimeParser {
    private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:[\\d:.]+(Z|[-+][\\d:]+)?)?");

    /** Dates such as 20240301, which would be implausible as a count since 1970. */
    private static final Pattern PACKED_DATE =
            Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])([0-5]\\d){0,2})?");

    private static final Pattern DATE = Pattern.compile("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}([T ].*)?");

    private static final Pattern EPOCH =
            Pattern.compile("(\\d{9,10}|\\d{12,13}|1\\d{15}|1\\d{18})([.,]\\d+)?|1[.,]\\d+[eE]\\+?(0?9|12|15|18)");

    private static final Pattern NAME_OF_TIME = Pattern.compile(
            "(?i:time|date|epoch|created|updated|occurred|sent|millis|(^|[^a-z])(ts|at|when)([^a-z]|$))|[a-z](At|Ts)$");
    /** How much larger than all before it a counter may be, once it has the size of seconds. */
    private static final int MAX_GROWTH = 10;

    private static final LocalDateTime SERIAL_ORIGIN = LocalDateTime.of(1899, 12, 30, 0, 0);
    /** The end of the year 9999. */
    private static final int MAX_SERIAL_DATE = 2_958_466;

    private final Mapping.Times options;
    private final @Nullable DateOrder order;
    private final @Nullable DateTimeFormatter format;
    private final TimeScale scale;
    /** Whether the unit was inferred from the magnitude of the numbers alone. */
    private final boolean bySize;
    /** Whether each number shows its own unit, as on a topic, where there are no first rows to go by. */
    private final boolean eachBySize;
    /** About the largest counter so far. Counters may grow until they have as many digits as seconds do. */
    private double largest;

    /** For the records of a topic or a request, in a graph with a known scale. */
    public TimeParser(TimeScale scale, Mapping.Times options) {
        this.options = options;
        this.scale = scale;
        order = options.order();
        format = formatter(options);
        bySize = false;
        eachBySize = options.unit() == null && scale.isCalendar();
    }

    /**
     * @param sample the times of the first rows that have one
     * @param known the graph's times so far
     */
    public TimeParser(List<String> sample, boolean expected, Mapping.Times options, KnownTimes known) {
        this.options = options;
        order = options.order();
        format = formatter(options);
        eachBySize = false;
        List<BigDecimal> numbers = sample.stream()
                .map(Decimals::parse)
                .filter(Objects::nonNull)
                .sorted(Comparator.comparing(BigDecimal::abs))
                .toList();
        TimeScale unit = options.unit();
        boolean packedDates = !sample.isEmpty() && sample.stream().allMatch(PACKED_DATE.asMatchPredicate());
        if (!options.isDeclared() && packedDates) {
            throw mayBeDate(sample.get(0));
        }
        if (sample.isEmpty() && !expected) {
            scale = TimeScale.UNTIMED;
        } else if (options.format() != null
                || (unit == null && (numbers.isEmpty() || 2 * numbers.size() < sample.size()))) {
            scale = TimeScale.DATES;
        } else {
            scale = unit != null ? unit : unitOf(numbers, known);
        }
        bySize = unit == null && scale != known.scale();
        largest = numbers.isEmpty() ? 0 : numbers.get(numbers.size() / 2).abs().doubleValue();
    }

    public static boolean looksLikeTime(String cell) {
        return EPOCH.matcher(cell).matches()
                || looksLikeDate(cell)
                || (Timesets.isOne(cell) && cell.matches("<[\\[(]\\d.*"));
    }

    public static BadInputException whichTime(String name) {
        return BadInputException.of(
                "%s looks like times; give {map=time=%s} if it holds the activities' times, {map=time=NAME} if another column does, or {map=time=} if none does.",
                quote(name), MappingParameters.word(name));
    }

    /** Whether a name says that its values are times, as {@code ts_ms} and {@code createdAt} do. */
    public static boolean isNameOfTime(String name) {
        return NAME_OF_TIME.matcher(name).find();
    }

    public static boolean looksLikeDate(String cell) {
        return DATE.matcher(cell).matches() || (cell.length() > 8 && DateNormalizer.isDate(cell));
    }

    public TimeScale scale() {
        return scale;
    }

    public Message describe() {
        String basis = options.unit() != null
                ? ""
                : bySize ? ", judging by their size (else give {time-unit})" : ", as the graph's are";
        String zone =
                options.zone().equals(ZoneOffset.UTC) ? "UTC" : options.zone().toString();
        String orWeights = ", judging by their size (else give {time-unit}, or {columns} if they are weights)";
        return new Message(
                switch (scale) {
                    case UNTIMED -> "no times, so all is at time 0";
                    case DATES -> "times are dates, in " + zone + " where they name no zone";
                    case TICKS -> "times are counters" + (bySize ? orWeights : basis);
                    case SECONDS -> "times are seconds since 1970" + basis;
                    case MILLIS -> "times are milliseconds since 1970" + basis;
                    case MICROS -> "times are microseconds since 1970" + basis;
                    case NANOS -> "times are nanoseconds since 1970" + basis;
                });
    }

    public long read(String text) {
        if (text.isEmpty() && scale == TimeScale.UNTIMED) {
            return 0;
        } else if (text.isEmpty()) {
            throw new BadInputException("it has no time; give it one.");
        } else if (scale == TimeScale.UNTIMED) {
            throw new BadInputException("this row has a time, and the first rows have none; give every row a time.");
        } else if (format != null) {
            return formatted(text, format);
        }
        BigDecimal number = Decimals.parse(text);
        if (number == null) {
            return date(text);
        }
        return options.format() != null
                ? TimeScale.moment(serialDate(number.doubleValue()), options.zone())
                : eachBySize ? ofOwnSize(number, text) : number(number, text);
    }

    /** As {@link #read(String)}, for digits without a leading zero. A refusal does not quote them. */
    long read(long whole) {
        boolean usual = scale != TimeScale.UNTIMED && format == null && options.format() == null && !eachBySize;
        return usual ? number(BigDecimal.valueOf(whole), "") : read(Long.toString(whole));
    }

    /** Reads a value that may or may not be a time, with no effect on how later ones are read. */
    public OptionalLong peek(String text) {
        double before = largest;
        try {
            return OptionalLong.of(read(text));
        } catch (BadInputException noTime) {
            return OptionalLong.empty();
        } finally {
            largest = before;
        }
    }

    /** A spreadsheet's date, which counts days. */
    public static LocalDateTime serialDate(double days) {
        if (Math.abs(days) > MAX_SERIAL_DATE) {
            throw BadInputException.of("%s is too large for a spreadsheet's date; fix it.", CellText.of(days));
        }
        return SERIAL_ORIGIN.plus(Math.round(days * 86_400_000), ChronoUnit.MILLIS);
    }

    private static BadInputException mayBeDate(String digits) {
        return BadInputException.of(
                "the time %s may be a date; if so give {time-format=%s}, and if not {time-unit=%s}.",
                digits,
                "yyyyMMddHHmmss".substring(0, digits.length()),
                TimeScale.unitOf(new BigDecimal(digits), TimeScale.TICKS));
    }

    private long ofOwnSize(BigDecimal number, String text) {
        TimeScale unit = TimeScale.unitOf(number, scale);
        if (unit != scale && PACKED_DATE.matcher(text).matches()) {
            throw mayBeDate(text);
        } else if (unit == TimeScale.DATES) {
            throw BadInputException.of(
                    "the time %s is too small to infer its unit; send ISO 8601, or give a {time-unit} such as s, or ticks for counters.",
                    text);
        }
        return unit.fromNumber(number);
    }

    private long number(BigDecimal number, String text) {
        TimeScale inferred = TimeScale.unitOf(number, TimeScale.TICKS);
        if (scale == TimeScale.TICKS && bySize) {
            double size = Math.abs(number.doubleValue());
            inferred = size <= MAX_GROWTH * largest ? TimeScale.TICKS : inferred;
            largest = inferred == TimeScale.TICKS ? Math.max(largest, size) : largest;
        }
        if (scale == TimeScale.DATES && inferred != TimeScale.TICKS) {
            return inferred.fromNumber(number);
        }
        if (scale == TimeScale.DATES || (bySize && inferred != scale && inferred != TimeScale.TICKS)) {
            throw BadInputException.of(
                    "the time %s is unlike those of the first rows (%s); fix it, or name the unit with {time-unit}.",
                    quote(text), scale);
        }
        return scale.fromNumber(number);
    }

    private long date(String text) {
        long time;
        try {
            String iso = ISO.matcher(text).matches()
                    ? text
                    : DateNormalizer.toIso(text, order).orElse(text);
            time = TimeScale.parseIso(iso, options.zone());
        } catch (BadInputException e) {
            if (order == null && DateNormalizer.needsOrder(text)) {
                throw BadInputException.of(
                        e, "%s may have its day or its month first; give {date-order=dmy} or mdy.", quote(text));
            } else if (order != null && DateNormalizer.needsOrder(text)) {
                String problem =
                        "%s is not a date with its %s first, as the others are; fix it, or check {date-order}.";
                throw BadInputException.of(e, problem, quote(text), order.firstField());
            }
            throw BadInputException.of(
                    e,
                    "%s is not a time; write ISO 8601 or a number, or give its pattern with {time-format}, as in {time-format='dd/MM/yyyy HH:mm'}.",
                    quote(text));
        }
        if (scale == TimeScale.TICKS) {
            throw BadInputException.of(
                    "%s is a date, and the other times are counters; fix it, or name their unit with {time-unit}.",
                    quote(text));
        }
        return time;
    }

    private long formatted(String text, DateTimeFormatter pattern) {
        try {
            TemporalAccessor fields = pattern.parse(text);
            if (fields.isSupported(ChronoField.HOUR_OF_AMPM) && !fields.isSupported(ChronoField.HOUR_OF_DAY)) {
                throw BadInputException.of("{time-format} has a 12-hour clock and no am or pm; use HH, or add a.");
            }
            return TimeScale.moment(fields, options.zone());
        } catch (DateTimeException | ArithmeticException e) {
            if (text.endsWith("Z") && ISO.matcher(text).matches()) {
                // A typed timestamp, or a change event's, comes in this form whatever the pattern of the others.
                return date(text);
            }
            String problem = "%s does not fit {time-format} %s; fix the time or the format.";
            throw BadInputException.of(e, problem, quote(text), quote(requireNonNull(options.format())));
        }
    }

    /** The median's unit, unless the graph's own unit puts the file nearer to the graph's times. */
    private static TimeScale unitOf(List<BigDecimal> numbers, KnownTimes known) {
        BigDecimal median = numbers.get(numbers.size() / 2);
        TimeScale inferred = TimeScale.unitOf(median, TimeScale.TICKS);
        TimeScale graphUnit = known.scale();
        boolean graphHasUnit = graphUnit != TimeScale.UNTIMED && graphUnit != TimeScale.DATES;
        boolean nearer = graphUnit.distance(median, known.time()) <= inferred.distance(median, known.time());
        return graphHasUnit && nearer ? graphUnit : inferred;
    }

    /** Null if there is no pattern. One that stops at the year, the month or the hour means its start. */
    private static @Nullable DateTimeFormatter formatter(Mapping.Times options) {
        String pattern = options.format();
        if (pattern == null || pattern.equals(Mapping.Times.SPREADSHEET)) {
            return null;
        }
        String letters = pattern.replaceAll("'[^']*'", "");
        try {
            DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .parseDefaulting(ChronoField.ERA, 1);
            if (letters.matches("[^dDEecwWFgQq]*")) {
                builder.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1).parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
            }
            if (letters.matches("[^m]*[HhKk][^m]*")) {
                builder.parseDefaulting(ChronoField.MINUTE_OF_HOUR, 0);
            }
            return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
        } catch (IllegalArgumentException e) {
            throw BadInputException.of(
                    e, "{time-format} %s is not a pattern; write one like 'dd/MM/yyyy HH:mm:ss'.", quote(pattern));
        }
    }
}
