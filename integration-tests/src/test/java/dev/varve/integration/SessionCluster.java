package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.server.http.Json;
import dev.varve.testkit.Await;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JobManager and TaskManagers of one slot, each a process on loopback that has only what Flink's distribution has. */
final class SessionCluster implements AutoCloseable {
    private static final Pattern IN_DISTRIBUTION = Pattern.compile(
            "(flink-(annotations|clients|connector-base|connector-datagen|core|datastream|file-sink-common|hadoop-fs|java"
                    + "|metrics-core|optimizer|queryable-state-client|rpc|runtime|shaded|statebackend|streaming-java)|frocksdbjni|kryo|minlog|objenesis|chill-java|javassist"
                    + "|async-profiler|snakeyaml-engine|commons-(cli|collections|compress|io|lang3|math3|text)|lz4-java|snappy-java|jsr305|slf4j)-.*");

    final int port = freePort();
    private final Path folder;
    private final List<Process> processes = new ArrayList<>();
    private final Deque<Process> taskManagers = new ArrayDeque<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    SessionCluster(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        Files.writeString(folder.resolve("flink-conf.yaml"), """
                jobmanager.rpc.address: 127.0.0.1
                jobmanager.rpc.port: %d
                jobmanager.bind-host: 127.0.0.1
                taskmanager.host: 127.0.0.1
                taskmanager.bind-host: 127.0.0.1
                rest.address: 127.0.0.1
                rest.bind-address: 127.0.0.1
                rest.port: %d
                io.tmp.dirs: %3$s
                web.tmpdir: %3$s
                web.refresh-interval: 100
                heartbeat.interval: 500 ms
                heartbeat.timeout: 60 s
                pekko.ask.timeout: 60 s
                taskmanager.numberOfTaskSlots: 1
                taskmanager.cpu.cores: 1
                taskmanager.memory.task.heap.size: 64m
                taskmanager.memory.framework.heap.size: 64m
                taskmanager.memory.task.off-heap.size: 0m
                taskmanager.memory.framework.off-heap.size: 128m
                taskmanager.memory.managed.size: 256m
                taskmanager.memory.network.min: 128m
                taskmanager.memory.network.max: 128m
                taskmanager.memory.jvm-metaspace.size: 256m
                taskmanager.memory.jvm-overhead.min: 192m
                taskmanager.memory.jvm-overhead.max: 192m
                """.formatted(freePort(), port, folder));
        start("org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint", "-Xmx512m");
        addTaskManager();
        addTaskManager();
    }

    void awaitTwoFreeSlots() {
        Await.until(() -> {
            try {
                JsonNode overview = get("/overview");
                return overview.path("taskmanagers").asInt() == 2
                        && overview.path("slots-available").asInt() == 2;
            } catch (CompletionException notYetListening) {
                return false;
            }
        });
    }

    /** Kills the one that has run longest, without warning, and starts another. */
    void replaceTaskManager() throws IOException, InterruptedException {
        taskManagers.remove().destroyForcibly().waitFor();
        addTaskManager();
    }

    /** Returns the jar's id. */
    String upload(Path jar) throws IOException {
        String head = "--varve-part\r\nContent-Disposition: form-data; name=\"jarfile\"; filename=\""
                + jar.getFileName() + "\"\r\n\r\n";
        List<byte[]> parts =
                List.of(head.getBytes(UTF_8), Files.readAllBytes(jar), "\r\n--varve-part--\r\n".getBytes(UTF_8));
        JsonNode answer = send(request("/jars/upload")
                .header("Content-Type", "multipart/form-data; boundary=varve-part")
                .POST(HttpRequest.BodyPublishers.ofByteArrays(parts)));
        return Path.of(answer.get("filename").asText()).getFileName().toString();
    }

    /** As the dashboard's Submit does. Returns the job's id. */
    String run(String jar, Object... args) {
        JsonNode answer = post("/jars/" + jar + "/run", arguments(args));
        assertThat(answer.has("jobid")).as(answer.toString()).isTrue();
        return answer.get("jobid").asText();
    }

    static Map<String, Object> arguments(Object... args) {
        return Map.of("programArgsList", Stream.of(args).map(Object::toString).toList());
    }

    void awaitAllTasksRunning(String job) {
        Await.until(() -> get("/jobs/" + job).at("/status-counts/RUNNING").asInt() > 0
                && get("/jobs/" + job).at("/vertices/0/status").asText().matches("RUNNING|FINISHED"));
    }

    void awaitFinished(String job) {
        Await.until(() -> get("/jobs/" + job).path("state").asText().matches("FINISHED|FAILED|CANCELED"));
        assertThat(get("/jobs/" + job).path("state").asText())
                .as(failures(job).toString())
                .isEqualTo("FINISHED");
    }

    /** Those that the job has recovered from too. */
    JsonNode failures(String job) {
        return get("/jobs/" + job + "/exceptions").at("/exceptionHistory/entries");
    }

    /** Returns where the savepoint is. */
    String stop(String job, Path savepoints) {
        String status = "/jobs/" + job + "/savepoints/"
                + post(
                                "/jobs/" + job + "/stop",
                                Map.of("targetDirectory", savepoints.toUri().toString()))
                        .get("request-id")
                        .asText();
        Await.until(() -> get(status).hasNonNull("operation"));
        assertThat(get(status).get("operation").has("location"))
                .as(get(status).toString())
                .isTrue();
        return get(status).at("/operation/location").asText();
    }

    JsonNode get(String path) {
        return send(request(path));
    }

    JsonNode post(String path, Object body) {
        return send(request(path).POST(HttpRequest.BodyPublishers.ofString(Json.text(body))));
    }

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }

    private void addTaskManager() throws IOException {
        taskManagers.add(start("org.apache.flink.runtime.taskexecutor.TaskManagerRunner", "-Xmx128m"));
    }

    private Process start(String main, String heap) throws IOException {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(jar ->
                        IN_DISTRIBUTION.matcher(new File(jar).getName()).matches() && !jar.endsWith("-tests.jar"))
                .collect(Collectors.joining(File.pathSeparator));
        Process process = new ProcessBuilder(
                        Varve.JAVA,
                        heap,
                        "-XX:+UseG1GC",
                        Varve.QUICK_START,
                        "-XX:MaxDirectMemorySize=512m",
                        "-Djava.io.tmpdir=" + folder,
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-cp",
                        classPath,
                        main,
                        "--configDir",
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(processes.size() + ".log").toFile())
                .start();
        processes.add(process);
        return process;
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    private JsonNode send(HttpRequest.Builder request) {
        return Json.read(http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join()
                .body());
    }

    static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
