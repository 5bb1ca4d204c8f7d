package dev.varve.state.internal.storage;

import java.nio.file.Path;

/** A place as users give it: a path, or a URI of one of Flink's file systems. */
public final class Locations {
    private Locations() {}

    /** Whether it is on a file system other than this machine's. */
    public static boolean isUri(String location) {
        return location.matches("(?s)(?!file:)[a-z][a-z0-9+.-]+://.*");
    }

    /** For one that is no {@link #isUri URI}. */
    public static Path localPath(String location) {
        return Path.of(location.replaceFirst("^file:(//(localhost)?)?/", "/"));
    }

    /** As Flink takes it, whatever its default file system and working folder. */
    public static String forFlink(String location) {
        return isUri(location) ? location : "file://" + localPath(location).toAbsolutePath();
    }
}
