package dev.varve.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.json.JsonValues;
import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A schema registry with Confluent's REST API. A user and password in its URL are sent as basic authentication. */
public final class SchemaRegistry implements Serializable {
    private static final int TIMEOUT_MILLIS = 8000;
    private static final int MAX_RESPONSE_BYTES = 4 << 20;
    private static final Duration PATIENCE = Duration.ofSeconds(6);
    private static final long FIRST_PAUSE_MILLIS = 50;

    /** The URL without user and password, which is safe to show. */
    private final String address;

    private final @Nullable String credentials;
    /** How long to go on asking for what is not found, since a replica may lag and a proxy may be starting. */
    private final Duration patience;

    /** @param type {@code AVRO}, {@code JSON} or {@code PROTOBUF} */
    record Entry(String type, String text, List<Reference> references) {}

    record Reference(String subject, String version) {}

    private record Response(int status, byte[] body) {
        /** Whether the registry itself says that it has no such schema. A 404 may also come from a proxy, or a wrong path. */
        boolean isUnknownSchema() {
            return status == HttpURLConnection.HTTP_NOT_FOUND && new String(body, UTF_8).contains("40403");
        }
    }

    /** @param userInfo {@code USER:PASSWORD} to use if the URL has no credentials, or null */
    public SchemaRegistry(String url, @Nullable String userInfo) {
        this(url, userInfo, PATIENCE);
    }

    SchemaRegistry(String url, @Nullable String userInfo, Duration patience) {
        this.patience = patience;
        URI uri = parse(url);
        address = uri.getScheme() + "://" + uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort())
                + uri.getRawPath().replaceFirst("/+$", "");
        credentials = uri.getUserInfo() != null ? uri.getUserInfo() : userInfo;
    }

    /**
     * A schema, or empty if the registry keeps saying that it has none with this id.
     *
     * @param patiently whether to ask for some seconds, and not just twice
     * @throws BrokerException on any other response, so that records wait for the registry and are not rejected
     */
    Optional<Entry> byId(int id, boolean patiently) {
        Response response = getRetrying("/schemas/ids/" + id, patiently);
        return response.isUnknownSchema() ? Optional.empty() : Optional.of(entry(response));
    }

    /** @throws BrokerException unless the registry has it, as it must if another schema refers to it */
    Entry referredTo(Reference reference) {
        Function<String, String> escaped =
                text -> URLEncoder.encode(text, UTF_8).replace("+", "%20");
        String path = "/subjects/" + escaped.apply(reference.subject) + "/versions/" + escaped.apply(reference.version);
        return entry(getRetrying(path, true));
    }

    /** @throws BrokerException unless the registry answers; schema 1 need not exist */
    public void requireReachable() {
        Response response = get("/schemas/ids/1");
        if (!response.isUnknownSchema()
                && !(response.status == HttpURLConnection.HTTP_NOT_FOUND && response.body.length == 0)) {
            entry(response);
        }
    }

    @Override
    public String toString() {
        return address;
    }

    private Response getRetrying(String path, boolean patiently) {
        long deadline = System.nanoTime() + (patiently ? patience.toNanos() : 0);
        Response response = get(path);
        for (long pause = FIRST_PAUSE_MILLIS;
                response.status == HttpURLConnection.HTTP_NOT_FOUND
                        && (pause == FIRST_PAUSE_MILLIS || System.nanoTime() - deadline < 0);
                pause *= 2) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
            response = get(path);
        }
        return response;
    }

    private Response get(String path) {
        try {
            HttpURLConnection http =
                    (HttpURLConnection) URI.create(address + path).toURL().openConnection();
            http.setConnectTimeout(TIMEOUT_MILLIS);
            http.setReadTimeout(TIMEOUT_MILLIS);
            http.setInstanceFollowRedirects(false);
            http.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
            if (credentials != null) {
                http.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
            }
            int status = http.getResponseCode();
            try (InputStream body =
                    status == HttpURLConnection.HTTP_OK ? http.getInputStream() : http.getErrorStream()) {
                return new Response(status, body == null ? new byte[0] : body.readNBytes(MAX_RESPONSE_BYTES));
            }
        } catch (IOException e) {
            throw failure(String.valueOf(e.getMessage()));
        }
    }

    private Entry entry(Response response) {
        if (response.status != HttpURLConnection.HTTP_OK) {
            throw failure("status " + response.status);
        }
        Map<String, @Nullable Object> fields;
        try {
            fields = JsonValues.object(new String(response.body, UTF_8));
        } catch (BadInputException notJson) {
            fields = Map.of();
        }
        if (!(fields.get("schema") instanceof String text)) {
            throw failure("its answer holds no schema");
        }
        List<Reference> references = new ArrayList<>();
        for (Object each : fields.get("references") instanceof List<?> list ? list : List.of()) {
            if (each instanceof Map<?, ?> reference) {
                references.add(new Reference(
                        String.valueOf(reference.get("subject")), String.valueOf(reference.get("version"))));
            }
        }
        return new Entry(Objects.toString(fields.get("schemaType"), "AVRO"), text, references);
    }

    private BrokerException failure(String reason) {
        return new BrokerException(Message.of(
                "the schema registry at %s does not answer as a registry (%s); check {schema-registry} and its credentials.",
                address, reason.lines().findFirst().orElse("")));
    }

    private static URI parse(String url) {
        try {
            URI uri = new URI(url);
            if (uri.getHost() != null && ("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))) {
                return uri;
            }
        } catch (URISyntaxException ignored) {
            // Not kept as the cause, since its message would quote the password.
        }
        throw BadInputException.of("{schema-registry} must be a URL such as http://localhost:8081.");
    }
}
