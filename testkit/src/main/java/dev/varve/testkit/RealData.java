package dev.varve.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The public data sets in the folder that the system property {@code varve.realData} names. */
public final class RealData {
    private RealData() {}

    /** A file in that folder. The calling test is skipped if the property is not set. */
    public static Path file(String name) {
        String folder = System.getProperty("varve.realData", "");
        assumeTrue(!folder.isEmpty(), "needs public data sets: set -Dvarve.realData=FOLDER");
        return Path.of(folder, name);
    }
}
