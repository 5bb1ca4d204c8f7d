package dev.varve.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.FolderLock;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A Kafka broker that is its own KRaft controller. It listens only on loopback, and retains every record. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String CONTROLLER = "CONTROLLER";

    private final int port;
    private final FolderLock lock;
    private final KafkaRaftServer server;

    /**
     * Starts the broker, and returns once it accepts clients.
     *
     * @param port 0 for any free port
     * @param settings broker properties that override the defaults; the listener for clients is named {@code CLIENT}
     */
    public EmbeddedBroker(Path data, int port, Map<String, String> settings) {
        this.port = freePort(port);
        Path logs = data.resolve("logs").toAbsolutePath();
        if (logs.toString().contains(",")) {
            throw new BadInputException(
                    "Kafka cannot keep data in a path with a comma, such as " + data + "; name another folder.");
        }
        lock = lock(data);
        try {
            if (!Files.exists(logs.resolve("meta.properties"))) {
                format(logs.toString());
            }
            Properties all = defaults(logs, this.port, freePort(0));
            all.putAll(settings);
            server = new KafkaRaftServer(KafkaConfig.fromProps(all, false), Time.SYSTEM);
            server.startup();
        } catch (Exception e) {
            lock.close();
            String format = "the broker did not start in %s (%s); run it with {verbose} for the details.";
            throw new StoreException(Message.of(format, data, e.getMessage()), e);
        }
    }

    /** The address to give clients as a bootstrap server. */
    public String address() {
        return LOOPBACK + ":" + port;
    }

    public int port() {
        return port;
    }

    /** Blocks until the broker has been closed. */
    public void await() {
        server.awaitShutdown();
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
        lock.close();
    }

    private static Properties defaults(Path logs, int port, int controllerPort) {
        Properties all = new Properties();
        all.setProperty("process.roles", "broker,controller");
        all.setProperty("node.id", "1");
        String controller = LOOPBACK + ":" + controllerPort;
        all.setProperty("controller.quorum.voters", "1@" + controller);
        all.setProperty("listeners", "CLIENT://" + LOOPBACK + ":" + port + "," + CONTROLLER + "://" + controller);
        all.setProperty("listener.security.protocol.map", "CLIENT:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        all.setProperty("inter.broker.listener.name", "CLIENT");
        all.setProperty("controller.listener.names", CONTROLLER);
        all.setProperty("log.dirs", logs.toString());
        all.setProperty("log.retention.ms", "-1");
        all.setProperty("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20));
        all.setProperty("num.partitions", "4");
        all.setProperty("offsets.topic.num.partitions", "1");
        all.setProperty("offsets.topic.replication.factor", "1");
        all.setProperty("transaction.state.log.num.partitions", "1");
        all.setProperty("transaction.state.log.replication.factor", "1");
        all.setProperty("transaction.state.log.min.isr", "1");
        all.setProperty("group.initial.rebalance.delay.ms", "0");
        // A broker that restarts after being killed must wait for its previous session to expire.
        all.setProperty("broker.session.timeout.ms", "4000");
        all.setProperty("broker.heartbeat.interval.ms", "500");
        return all;
    }

    private static void format(String logs) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setControllerListenerName(CONTROLLER)
                .setMetadataLogDirectory(logs)
                .addDirectory(logs)
                .run();
    }

    private static int freePort(int wanted) {
        try (ServerSocketChannel probe = ServerSocketChannel.open()) {
            probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), wanted));
            return probe.socket().getLocalPort();
        } catch (IOException | IllegalArgumentException e) {
            throw BadInputException.of(e, "port %s is taken or not allowed; choose another with {port}.", wanted);
        }
    }

    private static FolderLock lock(Path data) {
        try {
            return FolderLock.tryLock(data)
                    .orElseThrow(() -> new BadInputException(
                            "another broker is using " + data + "; stop it, or name another folder."));
        } catch (IOException e) {
            throw StoreException.failed("keep the broker's data in " + data, e);
        }
    }
}
