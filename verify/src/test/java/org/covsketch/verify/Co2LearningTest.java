package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class Co2LearningTest {
    /** Printed by src/test/python/co2_likelihood.py, with scikit-learn 1.2.1. */
    private static final double SCIKIT_LEARN = -1365.777;

    @Test
    void reachesScikitLearnsLikelihoodFromTheSameStart() throws IOException {
        List<String[]> rows = PublicData.rows("mauna_loa_co2_weekly.csv").stream()
                .filter(row -> !row[1].isEmpty())
                .toList();
        double[][] years = rows.stream()
                .map(row -> new double[] {1970 + LocalDate.parse(row[0]).toEpochDay() / 365.2425})
                .toArray(double[][]::new);
        double[] co2 =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[1])).toArray();
        Kernel trend = Kernel.se(50).times(2500);
        Kernel seasonal = Kernel.se(100).times(Kernel.periodic(1, 1)).times(4);
        Kernel irregular = Kernel.rq(1, 1).times(0.25);
        Prior start = Prior.defaults()
                .withKernel(trend.plus(seasonal).plus(irregular))
                .withNoise(0.01);

        var process = GaussianProcess.fit(years, co2, start, Options.defaults().withMethod(Method.EXACT));

        assertThat(process.logLikelihood()).isGreaterThanOrEqualTo(SCIKIT_LEARN);
    }
}
