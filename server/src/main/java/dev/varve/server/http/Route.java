package dev.varve.server.http;

import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import java.util.List;

/**
 * One method on one path, with what the OpenAPI document says of it.
 *
 * @param path with {@code {name}} for a part that varies
 * @param parameters all that its query string may have
 * @param takes the media type of its body, or empty
 * @param gives that of its answer
 */
public record Route(
        String method,
        String path,
        String summary,
        List<Parameter<?>> parameters,
        String takes,
        String gives,
        Action action) {
    /** Answers a request whose parameters have been checked. */
    public interface Action {
        void answer(Exchange exchange, Arguments given);
    }

    public static Route get(String path, String summary, List<Parameter<?>> parameters, String gives, Action action) {
        return new Route("GET", path, summary, parameters, "", gives, action);
    }

    /** The last part of its path. */
    String name() {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
