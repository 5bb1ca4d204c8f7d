package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.cluster.EmbeddedCluster;
import java.io.IOException;
import java.net.URI;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;

class EmbeddedClusterIT {
    @Test
    void onlyAClusterWithADashboardAnswersAtItsRestPort() {
        int port;
        try (EmbeddedCluster closed = new EmbeddedCluster(1, new Configuration())) {
            port = closed.address().getPort();
            assertThatThrownBy(() -> closed.address()
                            .resolve("/overview")
                            .toURL()
                            .openStream()
                            .close())
                    .isInstanceOf(IOException.class);
            assertThatThrownBy(() -> EmbeddedCluster.requireFree(port)).hasMessageContaining("is taken");
        }
        try (EmbeddedCluster open = EmbeddedCluster.withDashboard(1, new Configuration(), port)) {
            open.flink().requestClusterOverview().join();
            assertThat(Surface.get(URI.create("http://127.0.0.1:" + port), "/index.html"))
                    .contains("Flink");
        }
    }
}
