package dev.varve.cli;

/** Keeps Flink's and Kafka's logs out of sight unless they are asked for. */
final class Logging {
    static final String VERBOSE = "--verbose";

    private Logging() {}

    /** Must run before any logger is made. */
    static void configure(boolean verbose) {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", verbose ? "info" : "off");
    }
}
