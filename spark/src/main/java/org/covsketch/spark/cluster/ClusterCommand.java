package org.covsketch.spark.cluster;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.covsketch.InvalidInputException;
import org.covsketch.spark.GaussianProcessRegressor;
import org.covsketch.spark.cluster.Example.Outcome;
import org.jspecify.annotations.Nullable;

/** Fits the {@link Example} on a {@link LocalCluster}, and if asked again with a {@link Crash}. */
public final class ClusterCommand {
    private static final String USAGE = """
            Usage: bin/spark-cluster [--rows N | --train FILE --test FILE] [OPTION]...
            Starts a Spark master and two workers on 127.0.0.1, fits some rows, and stops them.
              --rows N         the rows to generate, with noise of sd 0.1 (default 1000000)
              --train FILE     a CSV file of numbers to fit, with a header and the label last
              --test FILE      such a file to test on
              --rank N         the rank of the factor (default 512)
              --residual NAME  diagonal (default), neighbors or none
              --tenth          first time a tenth of the generated rows, after warming up on them
              --kill-executor  fit again, end an executor halfway, and check that the answer is the same
              --json           print one JSON object
            """;

    private final GaussianProcessRegressor estimator = new GaussianProcessRegressor();
    private long rows = Example.DEFAULT_ROWS;
    private @Nullable Path train;
    private @Nullable Path test;
    private boolean tenth;
    private boolean kill;
    private boolean json;

    ClusterCommand(List<String> arguments) {
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            switch (word) {
                case "--rows" -> rows = count(word, words);
                case "--rank" -> estimator.setRank(count(word, words));
                case "--train" -> train = file(word, words);
                case "--test" -> test = file(word, words);
                case "--residual" -> estimator.setResidual(residual(words));
                case "--tenth" -> tenth = true;
                case "--kill-executor" -> kill = true;
                case "--json" -> json = true;
                default -> throw new IllegalArgumentException("unknown option " + word + "; --help lists them");
            }
        }
        if ((train == null) != (test == null)) {
            throw new InvalidInputException("--train and --test go together");
        }
        if (train != null && (tenth || arguments.contains("--rows"))) {
            throw new InvalidInputException("--rows and --tenth are for generated rows, and do not go with --train");
        }
    }

    /** Exits with 0 when done, 2 for bad usage, and 1 if the cluster fails or the answers differ. */
    public static void main(String[] arguments) throws InterruptedException {
        List<String> words = List.of(arguments);
        if (words.contains("--help") || words.contains("-h")) {
            System.out.print(USAGE);
            return;
        }
        try {
            new ClusterCommand(words).run();
        } catch (IllegalArgumentException | IllegalStateException | IOException e) {
            System.err.println("covsketch: " + e.getMessage());
            System.exit(e instanceof IllegalArgumentException ? 2 : 1);
        }
    }

    private void run() throws IOException, InterruptedException {
        try (var cluster = new LocalCluster(Path.of(System.getProperty("covsketch.sparkHome")));
                SparkSession spark = connect(cluster)) {
            // The tracker counts the driver too.
            cluster.awaitExecutors(() -> spark.sparkContext().statusTracker().getExecutorInfos().length - 1);
            Workload work =
                    train == null || test == null ? Workload.generated(spark, rows) : Workload.read(spark, train, test);
            rows = work.training().count();
            System.err.println(
                    "Fitting " + rows + " rows on " + spark.sparkContext().master());
            OptionalDouble forTenth = tenth ? OptionalDouble.of(timeTenth(spark)) : OptionalDouble.empty();
            Outcome first = Example.fit(work, estimator);
            ObjectNode report = report(first);
            forTenth.ifPresent(seconds -> report.put("secondsForTenth", seconds));
            say(first.toString());
            if (kill) {
                repeatWithCrash(cluster, work, first, report);
            }
            if (json) {
                System.out.println(report);
            }
        }
    }

    private double timeTenth(SparkSession spark) {
        Workload few = Workload.generated(spark, Math.ceilDiv(rows, 10));
        Example.fit(few, estimator);
        Outcome warm = Example.fit(few, estimator);
        say("A tenth of the rows: " + warm);
        return warm.seconds();
    }

    private void repeatWithCrash(LocalCluster cluster, Workload work, Outcome first, ObjectNode report) {
        var crash = new Crash(cluster);
        work.training().sparkSession().sparkContext().addSparkListener(crash);
        Outcome second = Example.fit(work, estimator);
        if (crash.lostTasks() == 0) {
            throw new IllegalStateException("the fit was too short to lose a task with the executor; raise --rows");
        }
        if (!second.hasSameAnswer(first)) {
            throw new IllegalStateException("the answer changed when an executor was lost:\n" + first + "\n" + second);
        }
        say(second + "\nThe answer is the same to the last bit. Tasks lost: " + crash.lostTasks());
        addCrash(report, crash.lostTasks(), second);
    }

    ObjectNode report(Outcome outcome) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("rows", rows)
                .put("rank", outcome.rank())
                .put("workers", LocalCluster.WORKERS)
                .put("logLikelihood", outcome.logLikelihood())
                .put("rmse", outcome.rmse())
                .put("coverage95", outcome.coverage())
                .put("evaluations", outcome.evaluations())
                .put("seconds", outcome.seconds());
    }

    static void addCrash(ObjectNode report, long lostTasks, Outcome outcome) {
        report.put("lostTasks", lostTasks).put("secondsWithCrash", outcome.seconds());
    }

    private void say(String text) {
        (json ? System.err : System.out).println(text);
    }

    private static SparkSession connect(LocalCluster cluster) throws IOException, InterruptedException {
        return SparkSession.builder()
                .appName("covsketch")
                .master(cluster.start())
                .config("spark.jars", JavaSparkContext.jarOfClass(GaussianProcessRegressor.class)[0])
                .config("spark.driver.host", LocalCluster.HOST)
                .config("spark.driver.bindAddress", LocalCluster.HOST)
                .config("spark.ui.enabled", false)
                .config("spark.local.dir", cluster.scratch().toString())
                .config(
                        "spark.sql.warehouse.dir",
                        cluster.scratch().resolve("warehouse").toString())
                // On one machine a refused connection is final, so there is no use in waiting to try again.
                .config("spark.shuffle.io.maxRetries", 0)
                .getOrCreate();
    }

    private static Path file(String option, Iterator<String> words) {
        String word = words.hasNext() ? words.next() : "";
        if (!Files.isRegularFile(Path.of(word))) {
            throw new InvalidInputException(option + " needs a file, and there is none at '" + word + "'");
        }
        return Path.of(word);
    }

    private static String residual(Iterator<String> words) {
        String word = words.hasNext() ? words.next() : "";
        if (!List.of("diagonal", "neighbors", "none").contains(word)) {
            throw new InvalidInputException("--residual needs diagonal, neighbors or none, not '" + word + "'");
        }
        return word;
    }

    private static int count(String option, Iterator<String> words) {
        String word = words.hasNext() ? words.next() : "";
        if (!word.matches("[1-9][0-9]{0,8}")) {
            throw new InvalidInputException(option + " needs a whole number from 1 to 999999999, not '" + word + "'");
        }
        return Integer.parseInt(word);
    }
}
