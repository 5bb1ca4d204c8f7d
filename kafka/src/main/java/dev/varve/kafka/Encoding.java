package dev.varve.kafka;

/** How activities are written to a topic. One topic may mix them. */
public enum Encoding {
    /** Avro's single-object encoding of {@code activity.avsc}. */
    AVRO,
    /** One JSON object in UTF-8. */
    JSON
}
