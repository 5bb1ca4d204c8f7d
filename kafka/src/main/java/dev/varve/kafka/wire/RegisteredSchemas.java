package dev.varve.kafka.wire;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The schemas that a registry has given, and the reasons why others cannot be used. Not thread-safe. */
final class RegisteredSchemas {
    private static final int MAX_SCHEMAS = 10_000;
    private static final int MAX_REFERENCES = 1000;
    /** A schema that is unknown now may be registered later. */
    private static final long REFUSAL_NANOS = TimeUnit.MINUTES.toNanos(1);
    /** Registries count their ids upwards, so a far larger one comes from bytes that only look like a header. */
    private static final int MAX_LIKELY_ID = 10_000_000;

    private final @Nullable SchemaRegistry registry;
    private final Map<Integer, Answer> answers = new HashMap<>();

    /** It has neither a reader nor a refusal if the records are JSON. */
    private record Answer(
            @Nullable AvroRecords avro, @Nullable Message refusal, long nanoTime) {}

    RegisteredSchemas(@Nullable SchemaRegistry registry) {
        this.registry = registry;
    }

    /**
     * Returns null for a JSON Schema, whose records are plain JSON.
     *
     * @throws BadInputException if records with this id cannot be read
     */
    @Nullable
    AvroRecords avro(int id) {
        if (registry == null) {
            throw BadInputException.of(
                    "it looks like a record for Confluent's Schema Registry; give ingest a {schema-registry}.");
        }
        Answer answer = answers.get(id);
        if (answer == null || (answer.refusal != null && System.nanoTime() - answer.nanoTime > REFUSAL_NANOS)) {
            if (answers.size() > MAX_SCHEMAS) {
                answers.clear();
            }
            answer = ask(registry, id, answer == null && id <= MAX_LIKELY_ID);
            answers.put(id, answer);
        }
        if (answer.refusal != null) {
            throw new BadInputException(answer.refusal);
        }
        return answer.avro;
    }

    private static Answer ask(SchemaRegistry registry, int id, boolean patiently) {
        try {
            SchemaRegistry.Entry entry = (id < 0
                            ? Optional.<SchemaRegistry.Entry>empty()
                            : registry.byId(id, patiently))
                    .orElseThrow(
                            () -> new BadInputException("the registry at " + registry + " has no schema " + id + "."));
            return switch (entry.type()) {
                case "JSON" -> new Answer(null, null, 0);
                case "AVRO" -> new Answer(new AvroRecords(parse(registry, id, entry)), null, 0);
                default ->
                    throw BadInputException.of(
                            "schema %d of the registry is %s, which is not supported; send Avro or JSON.",
                            id, entry.type().equals("PROTOBUF") ? "Protobuf" : quote(entry.type()));
            };
        } catch (BadInputException e) {
            return new Answer(null, e.message(), System.nanoTime());
        }
    }

    private static Schema parse(SchemaRegistry registry, int id, SchemaRegistry.Entry entry) {
        List<String> texts = new ArrayList<>();
        collect(registry, entry, new HashSet<>(), texts);
        try {
            Schema.Parser parser = new Schema.Parser().setValidateDefaults(false);
            texts.subList(0, texts.size() - 1).forEach(parser::parse);
            return parser.parse(entry.text());
        } catch (AvroRuntimeException | NullPointerException | StackOverflowError e) {
            throw new BadInputException("schema " + id + " of the registry is not an Avro schema.", e);
        }
    }

    /** Lists each schema once, after those that it refers to. */
    private static void collect(
            SchemaRegistry registry,
            SchemaRegistry.Entry entry,
            Set<SchemaRegistry.Reference> seen,
            List<String> texts) {
        for (SchemaRegistry.Reference reference : entry.references()) {
            if (seen.size() > MAX_REFERENCES) {
                throw new BadInputException("its schema refers to over " + MAX_REFERENCES + " others.");
            } else if (seen.add(reference)) {
                collect(registry, registry.referredTo(reference), seen, texts);
            }
        }
        if (!texts.contains(entry.text())) {
            texts.add(entry.text());
        }
    }
}
