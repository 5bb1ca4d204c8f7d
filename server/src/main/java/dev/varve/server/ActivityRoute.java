package dev.varve.server;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.formats.json.JsonActivityReader;
import dev.varve.formats.write.ActivityJson;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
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
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Adds activities as one commit. The idempotency key is stored in that commit, so a crash keeps both or neither. */
record ActivityRoute(ServedGraphs graphs, Bulkhead bulkhead) {
    static final String KEY = "Idempotency-Key";

    private static final int MAX_BODY = 16 << 20;
    private static final int MAX_KEY_LENGTH = 255;
    private static final long HEAP_BYTES = 64 << 20;

    Route route() {
        String summary = "Add a JSON array of activities, or JSON Lines, as one atomic commit.";
        return Route.json("POST", ServedGraphs.PATH + "/activities", summary, exchange -> {
            Store store = graphs.writable(exchange).store();
            bulkhead.runUninterruptibly(() -> add(exchange, store));
        });
    }

    private static void add(Exchange exchange, Store store) {
        String key = exchange.header(KEY);
        if (key != null && (key.isEmpty() || key.length() > MAX_KEY_LENGTH)) {
            throw new BadInputException(KEY + " must have 1 to " + MAX_KEY_LENGTH + " characters.");
        }
        byte[] body = exchange.body(MAX_BODY);
        String digest = Receipt.text(Receipt.newDigest().digest(body));
        StoreView before = store.latest();
        TimeScale scale = before.timeScale() == TimeScale.UNTIMED ? TimeScale.DATES : before.timeScale();
        try (StoreImport adding = store.startImport(before.directed(), HEAP_BYTES)) {
            long count = read(body, scale, adding::add);
            ObjectNode answer = Json.object().put("activities", count);
            try {
                List<Receipt> receipts = key == null ? List.of() : List.of(new Receipt("request " + key, digest, 0));
                long commit = adding.commit(scale, receipts, false).commit();
                exchange.send(201, answer.put("commit", commit).put("repeated", false));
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

    /** Returns the number of activities. */
    private static long read(byte[] body, TimeScale scale, Consumer<Activity> receiver) {
        JsonActivityReader reader = new JsonActivityReader(scale, false);
        long now = System.currentTimeMillis();
        LongSupplier arrival = () -> {
            if (!scale.isCalendar()) {
                throw new BadInputException("it has no time; this graph's times are counters, so give one.");
            }
            return now;
        };
        long count = 0;
        try (JsonParser json = ActivityJson.JSON.createParser(body)) {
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
                receiver.accept(reader.readStrictly(Arrays.copyOfRange(body, start, end), arrival));
                count++;
            }
            if (json.nextToken() != null) {
                throw new BadInputException("it follows the end of the array; send one array.");
            }
        } catch (IOException e) {
            throw new BadInputException(
                    "activity " + (count + 1) + " is not valid JSON; fix it. Nothing was added.", e);
        } catch (BadInputException e) {
            Message problem = e.message().withoutParameters();
            throw BadInputException.of(e, "activity %d: %s Nothing was added.", count + 1, problem);
        }
        if (count == 0) {
            throw new BadInputException("the body has no activities; send a JSON array of them, or one on each line.");
        }
        return count;
    }
}
