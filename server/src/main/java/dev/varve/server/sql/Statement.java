package dev.varve.server.sql;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A query for the worker.
 *
 * @param store the store's location
 * @param when the arguments that choose snapshots
 * @param maxRows after this many the worker stops
 */
public record Statement(String store, long commit, Map<String, List<String>> when, String text, long maxRows)
        implements Serializable {}
