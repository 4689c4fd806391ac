import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.covsketch.bench.harness.RealData.Numbers;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.regression.WarmedUp;
import smile.math.kernel.GaussianKernel;
import smile.regression.GaussianProcessRegression;
import smile.regression.GaussianProcessRegression.Options;

/**
 * Smile's side of the regression suites, which is run from source.
 *
 * <pre>
 * probe                                     fails unless Smile can load its native libraries
 * exact TRAIN TEST                          tunes and fits an exact process
 * inducing TRAIN TEST KNOTS LENGTH NOISE    times the fit with inducing points
 * </pre>
 */
final class SmileFit {
    private static final double DEFAULT_TOLERANCE = 1e-5;

    private final long start = System.nanoTime();

    void main(String[] arguments) throws Throwable {
        String libraries = libraries();
        switch (arguments[0]) {
            case "probe" ->
                GaussianProcessRegression.fit(
                        new double[][] {{0}, {1}}, new double[] {0, 1}, new GaussianKernel(1), new Options(1));
            case "exact" -> exact(arguments, libraries);
            case "inducing" -> inducing(arguments, libraries);
            default -> throw new IllegalArgumentException("no fit is called " + arguments[0]);
        }
    }

    private void exact(String[] arguments, String libraries) {
        Numbers data = load(arguments);
        var kernel = new GaussianKernel(Math.sqrt(data.inputs()[0].length));
        var process = GaussianProcessRegression.fit(
                data.inputs(), data.targets(), kernel, new Options(0.5, true, DEFAULT_TOLERANCE, 100));
        double rmse = rmse(process, data);
        report(elapsed(), rmse, libraries);
    }

    private static void inducing(String[] arguments, String libraries) throws IOException {
        Numbers data = load(arguments);
        double[][] knots = Files.readAllLines(Path.of(arguments[3])).stream()
                .map(row -> data.inputs()[Integer.parseInt(row)])
                .toArray(double[][]::new);
        var kernel = new GaussianKernel(Double.parseDouble(arguments[4]));
        var options = new Options(Double.parseDouble(arguments[5]), true);
        var fit = WarmedUp.time(
                () -> GaussianProcessRegression.fit(data.inputs(), data.targets(), knots, kernel, options));
        report(fit.seconds(), rmse(fit.result(), data), libraries);
    }

    private static Numbers load(String[] arguments) {
        return new Split(Path.of(arguments[1]), Path.of(arguments[2])).load();
    }

    private static double rmse(GaussianProcessRegression<double[]> process, Numbers data) {
        return data.rmse(Arrays.stream(data.testInputs()).mapToDouble(process::predict).toArray());
    }

    private double elapsed() {
        return (System.nanoTime() - start) / 1e9;
    }

    private static void report(double seconds, double rmse, String libraries) {
        System.out.printf(
                "{\"seconds\": %s, \"rmse\": %s, \"libraries\": \"%s\"}%n",
                seconds, rmse, libraries);
    }

    /** Describes the system's OpenBLAS, which Smile loads under the same name. */
    private static String libraries() throws Throwable {
        var blas = SymbolLookup.libraryLookup(System.mapLibraryName("openblas"), Arena.global());
        var configuration = (MemorySegment) call(blas, "openblas_get_config", ADDRESS);
        return "Smile %s; %s, %s threads"
                .formatted(
                        GaussianProcessRegression.class.getPackage().getImplementationVersion(),
                        configuration.reinterpret(Long.MAX_VALUE).getString(0),
                        call(blas, "openblas_get_num_threads", JAVA_INT));
    }

    private static Object call(SymbolLookup library, String function, MemoryLayout result) throws Throwable {
        return Linker.nativeLinker()
                .downcallHandle(library.findOrThrow(function), FunctionDescriptor.of(result))
                .invoke();
    }
}
