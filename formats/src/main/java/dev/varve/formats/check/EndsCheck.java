package dev.varve.formats.check;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.EndNames;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.schemas.Message;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds names that leave open which fields are an edge's ends, and ends that are two kinds of thing. */
final class EndsCheck {
    private static final Pattern FILLER = Pattern.compile(
            "ids?|no|nr|num|number|key|idx|index|code|[ab]|\\d+|src|dst|source|target|dest|destination|from|to|origin|node|vertex|start|end");
    private static final Pattern WORD_BREAK = Pattern.compile(
            "[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|(?<=\\p{L})(?=\\p{N})|(?<=\\p{L}{3})(?=(?i)id$)");
    /** What people and accounts commonly act on. */
    private static final Pattern THING = Pattern.compile(
            "(item|product|movie|film|book|song|track|album|artist|page|article|paper|post|thread|course|group|team|club|tag|hashtag|topic|word|video"
                    + "|merchant|store|shop|business|company|brand|ad|app|game|repo|project|disease|drug|event|place|venue|location|category|device|card|order|sku|doc|document|listing|department|class|school|hotel)s?");
    /** The parts that things of one kind play in a relation. */
    private static final Pattern PART = Pattern.compile(
            "\\w+(ee|ed)|(send|receiv|buy|sell|winn|los|manag|partn|lend|borrow|follow|call|pay|rat|review|ask|answer|respond|attack|defend)er|neighbou?r|supervisor|mentor|advisor|recipient|opponent|beneficiary|friend|child|reply|retweet|head|tail|left|right|white|black|home|away|boss|contact|other|next|prev|previous|first|second|\\w");

    private static final int MAX_LAYOUTS = 1000;

    private final Mapping mapping;
    private final IdCheck ids;
    private final Set<Message> doubts = new LinkedHashSet<>();
    private final Set<ColumnRoles> checked = new HashSet<>();
    private @Nullable ColumnRoles last;
    private @Nullable Message twoKinds;

    EndsCheck(Mapping mapping, IdCheck ids) {
        this.mapping = mapping;
        this.ids = ids;
    }

    void see(InputRecord record) {
        ColumnRoles columns = record.columns;
        if (columns == null || columns.equals(last) || !columns.has(Role.SRC)) {
            return;
        }
        last = columns;
        if (checked.size() >= MAX_LAYOUTS || !checked.add(columns)) {
            return;
        }
        if (doubts.isEmpty() && Role.ENDS.stream().noneMatch(mapping::maps)) {
            checkChoice(record, columns);
        }
        if (!columns.has(Role.DST)) {
            return;
        }
        List<String> src = kind(columns.nameOf(Role.SRC));
        List<String> dst = kind(columns.nameOf(Role.DST));
        if (mapping.labels().isEmpty() && differInKind(src, dst, columns)) {
            twoKinds = Message.of(
                    "%s and %s share numbers, and each number became one vertex; if they are two kinds of thing, give {src-label=%s} {dst-label=%s}, and if not, {src-label=}.",
                    quote(columns.nameOf(Role.SRC)), quote(columns.nameOf(Role.DST)), label(src), label(dst));
        }
    }

    void report(Consumer<Message> warnings) {
        doubts.forEach(warnings);
        if (twoKinds != null && ids.endsShareNumbers()) {
            warnings.accept(twoKinds);
        }
    }

    private void checkChoice(InputRecord record, ColumnRoles columns) {
        String src = Role.plain(columns.nameOf(Role.SRC));
        String dst = Role.plain(columns.nameOf(Role.DST));
        Function<Role, List<String>> rivals =
                end -> Role.plain(columns.nameOf(end)).equals(end.toString())
                        ? List.of()
                        : columns.propertyNames().stream()
                                .filter(name -> end.usualHeaders().contains(Role.plain(name))
                                        && !TimeParser.looksLikeTime(record.propertyText(name)))
                                .toList();
        List<String> sources = rivals.apply(Role.SRC);
        List<String> targets = rivals.apply(Role.DST);
        boolean settled = EndNames.arePair(src, dst) && (sources.isEmpty() || targets.isEmpty());
        String chosen =
                "the edges go from " + quote(columns.nameOf(Role.SRC)) + " to " + quote(columns.nameOf(Role.DST));
        Optional<String> elsewhere = checked.stream()
                .filter(other -> other.propertyNames().contains(columns.nameOf(Role.SRC))
                        || columns.propertyNames().contains(other.nameOf(Role.SRC)))
                .map(other -> other.nameOf(Role.SRC))
                .filter(name -> !name.equals("src") && !src.equals("src"))
                .findFirst();
        if (elsewhere.isPresent() || (!columns.has(Role.DST) && !sources.isEmpty())) {
            doubts.add(Message.of(
                    "some records take their src from %s, but it may be %s; say which with {map=src=NAME}.",
                    quote(columns.nameOf(Role.SRC)), quote(elsewhere.orElseGet(() -> sources.get(0)))));
        } else if (!settled && sources.size() + targets.size() > 0) {
            doubts.add(Message.of(
                    "%s, but %s may be an end too; say which are with {map=src=NAME} {map=dst=NAME}, and name any times with {map=time=NAME} {map=until=NAME}.",
                    chosen, quote((sources.isEmpty() ? targets : sources).get(0))));
        } else if (src.equals("tail")
                && dst.equals("head")
                && columns.names().indexOf(columns.nameOf(Role.DST))
                        < columns.names().indexOf(columns.nameOf(Role.SRC))) {
            doubts.add(Message.of(
                    "%s, as in graph theory; for a knowledge graph give {map=src=head} {map=dst=tail}%s, and otherwise {map=src=tail}.",
                    chosen, Message.of(columns.propertyNames().contains("relation") ? " {map=label=relation}" : "")));
        }
    }

    private static boolean differInKind(List<String> src, List<String> dst, ColumnRoles columns) {
        if (src.isEmpty() || dst.isEmpty() || !Collections.disjoint(src, dst)) {
            return false;
        }
        boolean anyThing = Stream.concat(src.stream(), dst.stream()).anyMatch(THING.asMatchPredicate());
        boolean bothIds = Role.ENDS.stream()
                .allMatch(end -> Role.plain(columns.nameOf(end)).endsWith("id"));
        boolean relation = Stream.of(src, dst)
                .anyMatch(words -> words.stream()
                        .anyMatch(word ->
                                word.matches("parent|child|reply|retweet|related|similar|next|prev|previous|cit\\w+")));
        boolean anyPart = Stream.concat(src.stream(), dst.stream()).anyMatch(PART.asMatchPredicate());
        return !relation && (anyThing || (bothIds && !anyPart));
    }

    /** The words of a name that say what its values are. */
    private static List<String> kind(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .map(word -> word.toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty() && !FILLER.matcher(word).matches())
                .toList();
    }

    private static Message label(List<String> words) {
        return MappingParameters.word(words.stream()
                .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
                .collect(Collectors.joining()));
    }
}
