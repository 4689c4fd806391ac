package org.covsketch.bench.tasks;

import java.util.Arrays;
import org.covsketch.bench.harness.WholeCall;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.support.Check;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The default {@code GaussianProcess.fit}, which learns its kernel. It takes the data of {@link InverseBenchmark}. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class FitBenchmark extends WholeCall {
    @Param("GENERATED")
    public SolveTask data;

    @Param("2000")
    public int mostRows;

    private Generated table;

    @Setup
    public void load() {
        table = data.rows(mostRows);
    }

    @Override
    protected Object call() {
        GaussianProcess fit = GaussianProcess.fit(table.points(), table.targets());
        double variance =
                Arrays.stream(table.targets()).map(y -> y * y).average().orElseThrow();
        Check.that(fit.noise() < variance, "the fit takes everything for noise");
        return fit;
    }
}
