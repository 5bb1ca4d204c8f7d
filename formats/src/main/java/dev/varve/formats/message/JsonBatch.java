package dev.varve.formats.message;

import static dev.varve.schemas.BadInputException.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.check.InputChecks;
import dev.varve.formats.json.JsonValues;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.IntervalUnion;
import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads a JSON array of records, or JSON Lines, that is to be added whole or not at all. */
public final class JsonBatch {
    private final Mapping mapping;
    private final TimeScale scale;
    private final boolean directed;
    private final MessageMapper mapper;
    private final InputChecks checks;
    private final long arrival = System.currentTimeMillis();
    private long records;
    private long activities;

    /** @param scale the graph's */
    public JsonBatch(Mapping mapping, TimeLimits limits, TimeScale scale, boolean directed) {
        this.mapping = mapping;
        this.scale = scale;
        this.directed = directed;
        mapper = new MessageMapper(mapping, limits, scale, directed);
        checks = new InputChecks(ReadOptions.of(mapping, limits), id -> false);
    }

    /** Returns the number of activities. */
    public long read(byte[] body, Consumer<Activity> receiver) {
        Consumer<Activity> counted = receiver.andThen(activity -> activities++);
        try (IntervalUnion intervals = new IntervalUnion()) {
            forEachObject(body, text -> {
                MappedRecord mapped = map(JsonValues.record(text, records + 1));
                mapped.activities().forEach(counted);
                mapped.intervals().forEach(interval -> intervals.add(interval, directed));
            });
            intervals.finish(counted);
        }
        if (activities == 0) {
            throw new BadInputException("the body has no activities; send a JSON array of them, or one on each line.");
        }
        mapper.namesSeen().requireAll();
        return activities;
    }

    /** Where the activities may not be what was meant. */
    public List<Message> warnings() {
        return Stream.concat(mapper.namesSeen().warnings().stream(), checks.warnings().stream())
                .toList();
    }

    private MappedRecord map(InputRecord record) {
        MappedRecord mapped = mapper.map(record, () -> {
            Optional<String> suspect = mapping.maps(Role.TIME)
                    ? Optional.empty()
                    : record.timeLikeFields().findFirst();
            if (suspect.isPresent()) {
                throw BadInputException.of(
                        "%s looks like its time; name it \"time\", put it under \"properties\", or give {map=time=%s}.",
                        quote(suspect.get()), MappingParameters.word(suspect.get()));
            } else if (!scale.isCalendar()) {
                throw new BadInputException("it has no time; this graph's times are counters, so give one.");
            }
            return arrival;
        });
        checks.see(record, mapped, mapper.times(), directed);
        return mapped;
    }

    private void forEachObject(byte[] body, Consumer<String> receiver) {
        try (JsonParser json = JsonValues.JSON.createParser(body)) {
            boolean array = json.nextToken() == JsonToken.START_ARRAY;
            for (JsonToken next = array ? json.nextToken() : json.currentToken();
                    next != null && next != JsonToken.END_ARRAY;
                    next = json.nextToken()) {
                int start = (int) json.currentTokenLocation().getByteOffset();
                if (start < 0 || next != JsonToken.START_OBJECT) {
                    throw new BadInputException(
                            "it is not a JSON object in UTF-8; write one like {\"src\": \"a\", \"dst\": \"b\"}.");
                }
                int end = (int) json.skipChildren().currentLocation().getByteOffset();
                receiver.accept(JsonValues.text(body, start, end));
                records++;
            }
            if (json.nextToken() != null) {
                throw new BadInputException("it follows the end of the array; send one array.");
            }
        } catch (IOException e) {
            throw new BadInputException(
                    "activity " + (records + 1) + " is not valid JSON; fix it. Nothing was added.", e);
        } catch (BadInputException e) {
            throw BadInputException.of(e, "activity %d: %s Nothing was added.", records + 1, e.message());
        }
    }
}
