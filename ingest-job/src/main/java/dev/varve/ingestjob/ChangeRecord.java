package dev.varve.ingestjob;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.write.ActivityJson;
import dev.varve.ingestjob.StateCodec.PendingActivity;
import dev.varve.schemas.Activity;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.OrderKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A record of the changes topic. A plain class with public fields, which Flink serializes without Kryo. */
public final class ChangeRecord {
    /** A larger version is split into several records. */
    private static final int PART_BYTES = 256 << 10;

    public byte[] key = {};
    public byte[] value = {};

    private record Decoded(Activity activity, int partition, long offset) {
        OrderKey key() {
            return new OrderKey(activity.time(), activity.seq(), partition, offset);
        }
    }

    /**
     * A vertex's version, as the activities that set it apart from the one before.
     *
     * @param newest the snapshot of the vertex's newest version until now, or {@link StreamPosition#NEVER}
     */
    static List<ChangeRecord> versions(
            String vertex, long asOf, long newest, List<PendingActivity> pending, IngestSettings settings) {
        List<List<String>> parts = new ArrayList<>();
        int size = PART_BYTES;
        List<Decoded> activities = new ArrayList<>();
        pending.forEach(each ->
                activities.add(new Decoded(StateCodec.decode(each.activity()), each.partition(), each.offset())));
        activities.sort(Comparator.comparing(Decoded::key));
        for (Decoded decoded : activities) {
            byte[] json = ActivityJson.object(fields -> {
                ActivityJson.writeFields(decoded.activity(), settings.scale(), fields);
                fields.writeNumberField("partition", decoded.partition());
                fields.writeNumberField("offset", decoded.offset());
            });
            if (size + json.length > PART_BYTES) {
                parts.add(new ArrayList<>());
                size = 0;
            }
            parts.get(parts.size() - 1).add(new String(json, UTF_8));
            size += json.length;
        }
        return IntStream.range(0, parts.size())
                .mapToObj(part -> of(vertex, "version", asOf, settings, json -> {
                    json.writeStringField("vertex", vertex);
                    if (newest != StreamPosition.NEVER && newest < asOf) {
                        ActivityJson.writeTime("previous", newest, settings.scale(), json);
                    }
                    json.writeBooleanField("revises", newest >= asOf);
                    json.writeNumberField("part", part + 1);
                    json.writeNumberField("parts", parts.size());
                    json.writeFieldName("activities");
                    json.writeRawValue("[" + String.join(",", parts.get(part)) + "]");
                }))
                .toList();
    }

    static ChangeRecord seal(Seal seal, IngestSettings settings) {
        return of("", "seal", seal.time(), settings, json -> {
            json.writeNumberField("commit", seal.commit());
            json.writeNumberField("activities", seal.activities());
            json.writeNumberField("changed_vertices", seal.changedVertices());
        });
    }

    private static ChangeRecord of(
            String key, String type, long asOf, IngestSettings settings, ActivityJson.Fields rest) {
        ChangeRecord change = new ChangeRecord();
        change.key = key.getBytes(UTF_8);
        change.value = ActivityJson.object(json -> {
            json.writeStringField("type", type);
            json.writeStringField("topic", settings.topic());
            ActivityJson.writeTime("as_of", asOf, settings.scale(), json);
            rest.write(json);
        });
        return change;
    }
}
