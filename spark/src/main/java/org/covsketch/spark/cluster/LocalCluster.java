package org.covsketch.spark.cluster;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.launcher.JavaModuleOptions;

/**
 * A standalone master and its workers, each a process of its own on the loopback address and on ports that the system
 * picks. They stop when it is closed, or when this JVM is told to end.
 */
final class LocalCluster implements AutoCloseable {
    static final String HOST = "127.0.0.1";
    static final int WORKERS = 2;

    private static final Pattern MASTER_URL = Pattern.compile("Starting Spark master at (spark://\\S+)\\s");
    private static final Duration TIME_TO_START = Duration.ofMinutes(2);
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(15);
    private static final Duration POLL = Duration.ofMillis(100);

    private final Path sparkHome;
    private final Path scratch;

    /** The master, then the workers. */
    private final List<Process> processes = new ArrayList<>();

    private boolean closed;

    /** Starts nothing yet. Spark's jars are in the folder {@code jars} of its home. */
    LocalCluster(Path sparkHome) throws IOException {
        this.sparkHome = sparkHome;
        scratch = Files.createTempDirectory("covsketch-cluster");
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** Returns a folder that is deleted with the cluster. */
    Path scratch() {
        return scratch;
    }

    /** Starts the processes, and returns the master's URL. */
    String start() throws IOException, InterruptedException {
        String url = awaitUrl(launch("master", "org.apache.spark.deploy.master.Master"));
        for (int i = 1; i <= WORKERS; i++) {
            String name = "worker-" + i, folder = scratch.resolve(name).toString();
            launch(
                    name,
                    "org.apache.spark.deploy.worker.Worker",
                    "--cores",
                    "1",
                    "--memory",
                    "1g",
                    "--work-dir",
                    folder,
                    url);
        }
        return url;
    }

    /** Ends the first worker's executor as a crash would, and returns its process id. */
    synchronized long killExecutor() {
        ProcessHandle executor = processes.get(1).children().findFirst().orElseThrow();
        executor.destroyForcibly();
        return executor.pid();
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        List<ProcessHandle> all = processes.stream()
                .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
                .toList();
        // Asked politely, a worker also ends any executor that it has started since.
        processes.forEach(Process::destroy);
        processes.forEach(process -> awaitExit(process.toHandle()));
        all.forEach(ProcessHandle::destroyForcibly);
        all.forEach(LocalCluster::awaitExit);
        FileUtils.deleteQuietly(scratch.toFile());
    }

    private synchronized Process launch(String name, String mainClass, String... arguments) throws IOException {
        if (closed) {
            throw new IOException("the cluster was stopped");
        }
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Collections.addAll(command, JavaModuleOptions.defaultModuleOptionArray());
        Collections.addAll(command, "-Xmx512m", "-XX:TieredStopAtLevel=1", "-Dspark.master.rest.enabled=false");
        Collections.addAll(command, "-cp", sparkHome.resolve("jars") + "/*", mainClass);
        Collections.addAll(command, "--host", HOST, "--port", "0", "--webui-port", "0");
        Collections.addAll(command, arguments);
        var builder = new ProcessBuilder(command)
                .directory(scratch.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log(name).toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(variable -> variable.startsWith("SPARK_"));
        environment.put("SPARK_HOME", sparkHome.toString());
        environment.put("SPARK_SCALA_VERSION", "2.13");
        environment.put("SPARK_LOCAL_DIRS", scratch.toString());
        // The web UIs ignore --host, and bind to every address unless this is set.
        environment.put("SPARK_LOCAL_IP", HOST);
        processes.add(builder.start());
        return processes.getLast();
    }

    private String awaitUrl(Process master) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(TIME_TO_START);
        while (!master.waitFor(POLL) && Instant.now().isBefore(deadline)) {
            Matcher announced = MASTER_URL.matcher(read("master"));
            if (announced.find()) {
                return announced.group(1);
            }
        }
        throw new IOException("the master did not start:\n" + read("master"));
    }

    /** Waits until each worker runs an executor, since Spark itself would wait for ever. */
    void awaitExecutors(IntSupplier registered) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(TIME_TO_START);
        while (registered.getAsInt() < WORKERS) {
            if (Instant.now().isAfter(deadline)) {
                throw new IOException("the executors did not start:\n" + read("worker-1") + read("worker-2"));
            }
            Thread.sleep(POLL);
        }
    }

    private Path log(String name) {
        return scratch.resolve(name + ".log");
    }

    private String read(String name) throws IOException {
        return new String(Files.readAllBytes(log(name)), StandardCharsets.UTF_8);
    }

    private static void awaitExit(ProcessHandle process) {
        process.onExit()
                .completeOnTimeout(process, TIME_TO_STOP.toSeconds(), TimeUnit.SECONDS)
                .join();
    }
}
