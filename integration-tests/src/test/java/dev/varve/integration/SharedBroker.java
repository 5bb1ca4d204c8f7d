package dev.varve.integration;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.state.internal.storage.ScratchFolder;
import java.util.Map;

/** One broker for all the tests of a JVM that neither stop nor configure it. Each test has topics of its own. */
final class SharedBroker {
    static final EmbeddedBroker INSTANCE = start();

    private SharedBroker() {}

    private static EmbeddedBroker start() {
        ScratchFolder folder = ScratchFolder.temporary();
        EmbeddedBroker broker = new EmbeddedBroker(folder.newPath(), 0, Map.of());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try (folder) {
                broker.close();
            }
        }));
        return broker;
    }
}
