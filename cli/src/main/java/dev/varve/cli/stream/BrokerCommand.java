package dev.varve.cli.stream;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ShutdownHook;
import dev.varve.cli.terminal.Subcommand;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Run a Kafka broker on this machine's loopback, until Ctrl-C.",
        footer = "  varve broker --port 9092 --data kafka-data")
public final class BrokerCommand implements Subcommand {

    @Option(names = "--port", paramLabel = "P", description = "By default 9092; 0 for any that is free.")
    private int port = 9092;

    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Where topics are stored on disk.")
    private Path data;

    @Override
    public void run(Console console) {
        EmbeddedBroker broker = new EmbeddedBroker(data, port, Map.of());
        try (ShutdownHook hook = new ShutdownHook(broker::close)) {
            console.say(
                    "Kafka is listening on " + broker.address() + ", with its data in " + data + ". Ctrl-C stops it.");
            broker.await();
        }
    }
}
