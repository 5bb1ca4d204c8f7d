package dev.varve.server.http;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may send requests. Without a token, any local program may, but no page of another site in a browser.
 * {@code Origin} or {@code Sec-Fetch-Site} gives such a page away, or {@code Host} under DNS rebinding.
 *
 * @param hosts the accepted host names, besides those of loopback
 */
public record AccessFilter(@Nullable String token, Set<String> hosts) {
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

    /** @param open whether the path exposes no graph data, and so needs no token */
    void check(Exchange exchange, boolean open) {
        String host = Objects.toString(exchange.header("Host"), "").toLowerCase(Locale.ROOT);
        String name = withoutPort(host);
        if (!LOOPBACK.matcher(name).matches()
                && !isNamed(name)
                && (token == null || !hosts.isEmpty())
                && !exchange.path().equals("/healthz")) {
            String advice = "use localhost, or start it with --allow-host.";
            throw new Problem(403, "the server does not answer to the host " + quote(name) + "; " + advice);
        } else if (open) {
            return;
        }
        String origin = exchange.header("Origin");
        String from = origin == null ? host : origin.toLowerCase(Locale.ROOT).replaceFirst("^https?://", "");
        String site = Objects.toString(exchange.header("Sec-Fetch-Site"), "none");
        if (!(from.equals(host) || isNamed(withoutPort(from)))
                || !List.of("none", "same-origin").contains(site)) {
            throw new Problem(
                    403, "pages of other sites may not use this server; ask from its own page, or from a program.");
        }
        String offered =
                Objects.toString(exchange.header("Authorization"), "").replaceFirst("(?i)^bearer +", "Bearer ");
        if (token != null && !MessageDigest.isEqual(offered.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
            exchange.setHeader("WWW-Authenticate", "Bearer");
            throw new Problem(401, "the server needs its token; send it as Authorization: Bearer TOKEN.");
        }
    }

    @Override
    public String toString() {
        return "AccessFilter" + hosts;
    }

    private boolean isNamed(String name) {
        return hosts.stream().anyMatch(name::equalsIgnoreCase);
    }

    private static String withoutPort(String host) {
        return host.replaceFirst(":\\d+$", "");
    }
}
