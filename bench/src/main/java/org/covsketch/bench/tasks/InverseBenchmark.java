package org.covsketch.bench.tasks;

import org.covsketch.Options;
import org.covsketch.bench.harness.WholeCall;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Solution;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Check;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The main job: {@code Inverse.of(…).solve}. Real data are {@code -p data=CALIFORNIA,CASP,SARCOS,MODIS}. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class InverseBenchmark extends WholeCall {
    @Param("GENERATED")
    public SolveTask data;

    @Param("1000000")
    public int mostRows;

    /** The relative residual to reach, or 0 for the default options. */
    @Param("0")
    public double residual;

    private Generated system;

    @Setup
    public void load() {
        system = data.rows(mostRows);
    }

    @Override
    protected Object call() {
        Options options = residual > 0 ? Options.defaults().withRefinement(residual) : Options.defaults();
        Solution x = Inverse.of(Covariance.of(Kernel.parse(data.kernel()), system.points()), data.noise, options)
                .solve(system.targets());
        Check.that(x.converged(), "the solve did not converge");
        return x;
    }
}
