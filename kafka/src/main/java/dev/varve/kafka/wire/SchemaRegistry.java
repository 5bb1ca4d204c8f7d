package dev.varve.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.write.ActivityJson;
import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A schema registry with Confluent's REST API. A user and password in its URL are sent as basic authentication. */
public final class SchemaRegistry implements Serializable {
    private static final int TIMEOUT_MILLIS = 8000;
    private static final int MAX_RESPONSE_BYTES = 4 << 20;

    /** The URL without user and password, which is safe to show. */
    private final String address;

    private final @Nullable String credentials;

    /** @param userInfo {@code USER:PASSWORD} to use if the URL has no credentials, or null */
    public SchemaRegistry(String url, @Nullable String userInfo) {
        URI uri = parse(url);
        address = uri.getScheme() + "://" + uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort())
                + uri.getRawPath().replaceFirst("/+$", "");
        credentials = uri.getUserInfo() != null ? uri.getUserInfo() : userInfo;
    }

    /**
     * The text of a schema, or empty if the registry says that it has none with this id.
     *
     * @throws BrokerException on any other response, so that records wait for the registry and are not rejected
     */
    Optional<String> schema(int id) {
        try {
            HttpURLConnection http = (HttpURLConnection)
                    URI.create(address + "/schemas/ids/" + id).toURL().openConnection();
            http.setConnectTimeout(TIMEOUT_MILLIS);
            http.setReadTimeout(TIMEOUT_MILLIS);
            http.setInstanceFollowRedirects(false);
            http.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
            if (credentials != null) {
                http.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
            }
            if (http.getResponseCode() == HttpURLConnection.HTTP_NOT_FOUND && isUnknownSchema(http)) {
                return Optional.empty();
            } else if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("status " + http.getResponseCode());
            }
            try (InputStream body = http.getInputStream()) {
                return Optional.of(schemaField(body.readNBytes(MAX_RESPONSE_BYTES)));
            }
        } catch (IOException e) {
            throw new BrokerException(Message.of(
                    "the schema registry at %s does not answer as a registry (%s); check {schema-registry} and its credentials.",
                    address, String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
        }
    }

    /** @throws BrokerException unless the registry answers; schema 1 need not exist */
    public void requireReachable() {
        schema(1);
    }

    @Override
    public String toString() {
        return address;
    }

    /** A wrong URL path also gives a 404, which must not cause every record to be rejected. */
    private static boolean isUnknownSchema(HttpURLConnection http) throws IOException {
        try (InputStream error = http.getErrorStream()) {
            String body = error == null ? "" : new String(error.readNBytes(4096), UTF_8);
            return body.isBlank() || body.contains("40403");
        }
    }

    private static String schemaField(byte[] response) throws IOException {
        try (JsonParser json = ActivityJson.JSON.createParser(response)) {
            json.nextToken();
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.VALUE_STRING && field.equals("schema")) {
                    return json.getText();
                }
                json.skipChildren();
            }
        }
        throw new IOException("its answer holds no schema");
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
