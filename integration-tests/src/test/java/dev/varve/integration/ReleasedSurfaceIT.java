package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Nothing that a release offered may go. The listings, which {@link Surface} wrote, must never be changed. */
@Timeout(300)
class ReleasedSurfaceIT {
    @TempDir
    Path folder;

    @Test
    void everySignatureCommandFlagColumnRouteMetricAndStateOfEveryReleaseIsStillThere() throws Exception {
        Set<String> current = Surface.list(folder);

        try (Stream<Path> files = Files.list(Path.of("src/test/releases"))) {
            List<Path> listings = files.toList();
            assertThat(listings).isNotEmpty();
            for (Path listing : listings) {
                assertThat(Files.readAllLines(listing).stream().filter(line -> !current.contains(line)))
                        .as("gone since " + listing.getFileName())
                        .isEmpty();
            }
        }
    }
}
