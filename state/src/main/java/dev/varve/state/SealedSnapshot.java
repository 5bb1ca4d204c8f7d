package dev.varve.state;

/**
 * A period boundary that a topic's watermark has passed. The counts take in activities that came late.
 *
 * @param commit the first that knew of it
 * @param activities those of the topic within the period
 * @param changedVertices how many vertices have a new version in it
 */
public record SealedSnapshot(long time, String topic, long commit, long activities, long changedVertices) {}
