package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gephi's notation for when something exists: intervals as in {@code <[2000, 2005]; [2010, Infinity)>}, or moments as in
 * {@code <[2000, 2001, 2007]>}. A square bracket includes its time.
 */
public final class Timesets {
    private static final Pattern PART = Pattern.compile("\\s*([\\[(])([^\\[\\]()]*)([\\])])\\s*");

    /** @param until empty if the interval has no end; null for a moment */
    public record Spell(
            String time, boolean startsAfterTime, @Nullable String until, boolean endsAfterUntil) {}

    private Timesets() {}

    public static boolean isOne(String text) {
        return text.startsWith("<") && text.endsWith(">");
    }

    /** Whether the text can only be a set of moments. One with two times may be either. */
    public static boolean listsMoments(String text) {
        return isOne(text) && !text.contains(";") && !text.equals("<empty>") && text.split(",", -1).length != 2;
    }

    /** The finite times in a timeset; any other text as it is. */
    static Stream<String> times(String text) {
        return !isOne(text)
                ? Stream.of(text)
                : Stream.of(text.split("[<>\\[\\]();,]", -1))
                        .map(Timesets::plain)
                        .filter(time -> !time.matches("(?i)[-+]?inf(inity)?|empty"));
    }

    /** @param moments whether the file's timesets list moments */
    public static List<Spell> parse(String text, boolean moments) {
        List<Spell> spells = new ArrayList<>();
        for (String part : text.substring(1, text.length() - 1).split(";", -1)) {
            Matcher bracket = PART.matcher(part);
            if (!bracket.matches()) {
                throw BadInputException.of(
                        "%s is not a timeset; write one like <[2020-01-01, 2020-02-01]>.", quote(text));
            }
            List<String> times = Stream.of(bracket.group(2).split(",", -1))
                    .map(Timesets::plain)
                    .toList();
            if (moments && !text.contains(";")) {
                times.forEach(time -> spells.add(new Spell(time, false, null, false)));
            } else if (moments || times.size() != 2) {
                throw BadInputException.of(
                        "the timeset %s is unlike the first rows': some list moments, and some intervals; write all in one way.",
                        quote(text));
            } else {
                String until = SpecialTimes.isOpenEnd(times.get(1)) ? "" : times.get(1);
                spells.add(new Spell(
                        times.get(0),
                        bracket.group(1).equals("("),
                        until,
                        bracket.group(3).equals("]")));
            }
        }
        return spells;
    }

    private static String plain(String time) {
        return time.strip().replace("\"", "");
    }
}
