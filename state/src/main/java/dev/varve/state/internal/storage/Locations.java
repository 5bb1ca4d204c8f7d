package dev.varve.state.internal.storage;

import java.nio.file.Path;

/** Parses locations as users give them: a path, or a URI of one of Flink's file systems. */
public final class Locations {
    private Locations() {}

    /** Whether the location is outside the local file system. */
    public static boolean isUri(String location) {
        return location.matches("(?s)(?!file:)[a-z][a-z0-9+.-]+://.*");
    }

    /** The path of a location that is not a {@link #isUri URI}. */
    public static Path localPath(String location) {
        return Path.of(location.replaceFirst("^file:(//(localhost)?)?/", "/"));
    }

    /** An absolute URI, which does not depend on Flink's default file system or working folder. */
    public static String forFlink(String location) {
        return isUri(location) ? location : "file://" + localPath(location).toAbsolutePath();
    }
}
