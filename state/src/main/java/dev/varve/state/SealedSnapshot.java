package dev.varve.state;

/**
 * A period boundary that a topic's watermark has passed. The counts include late activities.
 *
 * @param commit the first commit that recorded this seal
 * @param activities how many of the topic's activities fall in the period
 * @param changedVertices how many vertices have a new version in the period
 */
public record SealedSnapshot(long time, String topic, long commit, long activities, long changedVertices) {}
