package org.covsketch.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;

/** Conjugate gradients for one right-hand side, which is scaled to a largest entry near 1 so that no square overflows. */
public final class CgRun {
    /** A round on an inexact product aims to cut the residual by at least this factor. */
    static final double MOST_DRIFT = 0.03;

    /** The iterations without a new lowest residual after which a round has stagnated. */
    private static final int PATIENCE = 150;

    private final Matrix b;
    private final double scale;
    private final double bNorm;
    private final double tolerance;
    private final int mostIterations;

    private final List<Double> history = new ArrayList<>();

    // The recurrence.
    private final Matrix x;
    private final Matrix residual;
    private final Matrix direction;
    private final Matrix product;
    private double curvature;

    // This round. Its candidate is the iterate with the lowest running residual.
    private final Matrix candidate;
    private double lowest = Double.POSITIVE_INFINITY;
    private int lowestAt;
    private boolean stepping = true;

    /** The error that an inexact product puts into the running residual, as a share of the round's first. */
    private double drift;

    // What has been checked. The best solution starts as 0.
    private final Matrix best;
    private final Matrix bestResidual;
    private double relativeResidual;
    private double lastChecked = Double.POSITIVE_INFINITY;
    private boolean open;
    private boolean needsExactProduct;

    CgRun(Matrix rightHandSide, double tolerance, int mostIterations, double drift) {
        double largest =
                Arrays.stream(rightHandSide.column(0)).map(Math::abs).max().orElse(0);
        scale = Math.scalb(1.0, Math.max(-1000, Math.getExponent(largest)));
        b = Dense.scale(1 / scale, rightHandSide.copy());
        bNorm = Dense.norm(b);
        this.tolerance = tolerance;
        this.mostIterations = mostIterations;
        this.drift = drift;
        x = Matrix.zeros(b.rows(), 1);
        direction = x.copy();
        product = x.copy();
        candidate = x.copy();
        best = x.copy();
        residual = b.copy();
        bestResidual = b.copy();
        open = bNorm > 0;
        relativeResidual = open ? 1 : 0;
    }

    /** Returns the best solution found. */
    public Matrix solution() {
        return Dense.scale(scale, best.copy());
    }

    /** Returns b − Cx, recomputed from the solution. */
    public Matrix residual() {
        return Dense.scale(scale, bestResidual.copy());
    }

    public double relativeResidual() {
        return relativeResidual;
    }

    public boolean converged() {
        return relativeResidual <= tolerance;
    }

    public int iterations() {
        return history.size();
    }

    /** Returns the running relative residual after each iteration. */
    public double[] history() {
        return history.stream().mapToDouble(value -> value).toArray();
    }

    boolean needsExactProduct() {
        return needsExactProduct;
    }

    /** Says how a run that did not converge ended. */
    public String shortfall() {
        return "refinement %s at a relative residual of %s after %s iterations, short of %s; raise the rank, the noise or the residual asked for"
                .formatted(
                        iterations() < mostIterations ? "stagnated" : "stopped",
                        (float) relativeResidual,
                        iterations(),
                        (float) tolerance);
    }

    boolean isOpen() {
        return open;
    }

    boolean isStepping() {
        return stepping;
    }

    Matrix runningResidual() {
        return residual;
    }

    Matrix direction() {
        return direction;
    }

    Matrix candidate() {
        return candidate;
    }

    /** Makes the new direction conjugate to the last explicitly, which survives a replaced residual. */
    void turn(Matrix preconditioned) {
        double turn = curvature > 0 ? -Dense.dot(preconditioned, product) / curvature : 0;
        Dense.add(1, preconditioned, Dense.scale(turn, direction));
        // Otherwise rounding has made the preconditioner indefinite, and there is no further progress to be had.
        stepping = Dense.dot(residual, preconditioned) > 0;
    }

    void step(Matrix timesDirection) {
        curvature = Dense.dot(direction, product.assign(timesDirection));
        if (drift > 0 && !(curvature > 0)) {
            stepping = false;
            return;
        }
        Check.that(Double.isFinite(curvature), "the covariance has an entry that is not finite");
        Check.that(
                curvature > 0,
                "the covariance is indefinite: with the noise, a combination of its rows has the variance %s",
                (float) (curvature / Dense.dot(direction, direction)));
        double step = Dense.dot(direction, residual) / curvature;

        Dense.add(step, direction, x);
        Dense.add(-step, product, residual);
        double running = Dense.norm(residual) / bNorm;
        history.add(running);
        if (running < lowest) {
            lowest = running;
            lowestAt = iterations();
            candidate.assign(x);
        }
        stepping = running > goal() && iterations() < mostIterations && iterations() - lowestAt < PATIENCE;
    }

    /** Ends a round, given the exact product with the candidate. */
    void check(Matrix timesCandidate) {
        boolean reachedGoal = lowest <= goal();
        Matrix running = residual.copy();
        Dense.add(-1, timesCandidate, residual.assign(b));
        Dense.add(-1, residual, running);
        double checked = Dense.norm(residual) / bNorm,
                drifted = Dense.norm(running) / bNorm,
                start = Math.min(1, lastChecked);
        if (checked < relativeResidual) {
            relativeResidual = checked;
            best.assign(candidate);
            bestResidual.assign(residual);
        }
        boolean inexact = drift > 0;
        open = !converged() && iterations() < mostIterations && (inexact || checked < lastChecked / 2);
        x.assign(candidate);
        lastChecked = checked;
        if (inexact && open && !(reachedGoal && checked < start / 4)) {
            needsExactProduct = true;
            x.assign(best);
            candidate.assign(best);
            residual.assign(bestResidual);
            lastChecked = Double.MAX_VALUE;
        }
        // The old direction is of no use once the drift is most of what is left.
        curvature = inexact && reachedGoal && drifted < 0.9 * checked ? curvature : 0;
        drift = inexact ? Math.max(Rounding.EPSILON, Math.min(MOST_DRIFT, 2 * drifted / start)) : 0;
        lowest = Double.POSITIVE_INFINITY;
        lowestAt = iterations();
        stepping = true;
    }

    void goOnExactly() {
        curvature = drift > 0 ? 0 : curvature;
        drift = 0;
    }

    /** Returns the running residual at which this round ends. A check costs many steps, so one that is nearly due is skipped. */
    private double goal() {
        double trusted = drift * Math.min(1, lastChecked);
        return drift == 0 ? Math.max(tolerance, Rounding.EPSILON) : trusted > 2 * tolerance ? trusted : tolerance / 2;
    }
}
