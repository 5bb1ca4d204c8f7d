package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.formats.check.RangeCheck;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.formats.message.JsonBatch;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.server.http.Bulkhead;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Problem;
import dev.varve.server.http.Route;
import dev.varve.state.internal.commit.DuplicateInputException;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Adds activities as one commit. The idempotency key is stored in that commit, so a crash keeps both or neither. */
record ActivityRoute(ServedGraphs graphs, Bulkhead bulkhead, TimeLimits limits) {
    static final String KEY = "Idempotency-Key";

    private static final int MAX_BODY = 16 << 20;
    private static final int MAX_KEY_LENGTH = 255;
    private static final long HEAP_BYTES = 64 << 20;

    Route route() {
        String summary = "Add a JSON array of activities, or JSON Lines, as one atomic commit.";
        return new Route(
                "POST",
                ServedGraphs.PATH + "/activities",
                summary,
                MappingParameters.ALL,
                Json.TYPE,
                Json.TYPE,
                (exchange, arguments) -> {
                    Store store = graphs.writable(exchange).store();
                    bulkhead.runUninterruptibly(() -> add(exchange, store, arguments));
                });
    }

    private void add(Exchange exchange, Store store, Arguments arguments) {
        String key = exchange.header(KEY);
        if (key != null && (key.isEmpty() || key.length() > MAX_KEY_LENGTH)) {
            throw new BadInputException(KEY + " must have 1 to " + MAX_KEY_LENGTH + " characters.");
        }
        byte[] body = exchange.body(MAX_BODY);
        MessageDigest request = Receipt.newDigest();
        request.update(body);
        String digest = Receipt.text(request.digest(
                arguments.texts().isEmpty()
                        ? new byte[0]
                        : arguments.texts().toString().getBytes(UTF_8)));
        Mapping mapping = MappingParameters.read(arguments);
        StoreView before = store.latest();
        TimeScale known = before.timeScale() == TimeScale.UNTIMED ? TimeScale.DATES : before.timeScale();
        TimeScale unit = mapping.times().unit();
        TimeScale scale = unit == null ? known : before.timeScale().joinedWith(unit);
        JsonBatch batch = new JsonBatch(mapping, limits, unit == null ? known : unit, before.directed());
        try (StoreImport adding = store.startImport(before.directed(), HEAP_BYTES)) {
            long count = batch.read(body, adding::add);
            ObjectNode answer = Json.object().put("activities", count);
            try {
                List<Receipt> receipts = key == null ? List.of() : List.of(Receipt.ofRequest(key, digest));
                StoreView after = adding.commit(scale, receipts, false);
                answer.put("commit", after.commit()).put("repeated", false);
                Stream.concat(batch.warnings().stream(), stretch(before, after).stream())
                        .forEach(warning -> answer.withArrayProperty("notices").add("Warning: " + spelled(warning)));
                exchange.send(201, answer);
            } catch (DuplicateInputException repeat) {
                Receipt first = repeat.earlier().get(0);
                if (!first.digest().equals(digest)) {
                    String conflict = "commit " + first.commit() + " took other activities under this " + KEY;
                    throw new Problem(422, conflict + "; use a new key.");
                }
                exchange.send(200, answer.put("commit", first.commit()).put("repeated", true));
            }
        }
    }

    /** The limits on times are flags of the server, and not parameters of a request. */
    private static String spelled(Message warning) {
        return warning.spell(
                warning.template().matches(".*\\{(earliest|max-future)[=}].*") ? Spelling.COMMAND_LINE : Spelling.HTTP);
    }

    private static Optional<Message> stretch(StoreView before, StoreView after) {
        Message advice = Message.of(
                "take them back with varve revert {commit=%d}, and start the server with {earliest} or {max-future}.",
                after.commit());
        return before.firstTime().isEmpty() || before.timeScale() == TimeScale.UNTIMED
                ? Optional.empty()
                : RangeCheck.stretch(
                        before.firstTime().getAsLong(),
                        before.lastTime().orElseThrow(),
                        after.firstTime().orElseThrow(),
                        after.lastTime().orElseThrow(),
                        after.timeScale(),
                        advice);
    }
}
