package org.covsketch.mcmc.internal;

import java.util.random.RandomGenerator;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.mcmc.Proposal;
import org.covsketch.support.Workers;

/** One chain's normal random walk, whose shape adapts during burn-in: the robust adaptive Metropolis of Vihola (2012). */
final class AdaptiveWalk implements Proposal {
    /** The first shape already fits the mode, so the adaptation rate starts as if this many steps had been made. */
    private static final int HEAD_START = 100;

    private final Matrix root;
    private Matrix direction;
    private int adaptations;

    /** Starts with the best step for a normal target with this root of its covariance (Roberts, Gelman and Gilks 1997). */
    AdaptiveWalk(Matrix targetRoot) {
        root = Dense.scale(2.38 / Math.sqrt(targetRoot.rows()), targetRoot.copy());
        direction = Matrix.zeros(root.rows(), 1);
    }

    @Override
    public double[] draw(double[] from, RandomGenerator random) {
        direction = Dense.gaussian(root.rows(), 1, random);
        double[] to = from.clone();
        Gemm.multiply(Form.NN, 1, root, direction, 1, Matrix.wrap(to), Workers.SERIAL);
        return to;
    }

    @Override
    public double logDensity(double[] to, double[] from) {
        return 0;
    }

    /** Stretches the walk along its last step if the acceptance probability was above the optimal rate, or shrinks it. */
    void adapt(double acceptance) {
        int size = root.rows();
        double best = 0.234 + 0.2 / size, rate = Math.min(0.5, size * Math.pow(HEAD_START + adaptations++, -2.0 / 3));
        double stretch = Math.sqrt(1 + rate * (acceptance - best)) - 1;
        Matrix step = Gemm.product(Form.NN, root, direction, Workers.SERIAL);
        Gemm.multiply(Form.NT, stretch / Dense.dot(direction, direction), step, direction, 1, root, Workers.SERIAL);
    }
}
