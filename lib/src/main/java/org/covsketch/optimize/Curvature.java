package org.covsketch.optimize;

import java.util.ArrayList;
import java.util.List;
import org.covsketch.simd.ArrayLoops;

/** The limited-memory BFGS estimate of an inverse Hessian (Nocedal, 1980), held as the latest steps. Immutable. */
final class Curvature {
    static final Curvature UNKNOWN = new Curvature(List.of());

    private static final int MEMORY = 24;

    /** A step is ignored if the change of the gradient is almost orthogonal to it, as its curvature is then noise. */
    private static final double LEAST_COSINE = 1e-10;

    private final List<Step> newestFirst;

    private Curvature(List<Step> newestFirst) {
        this.newestFirst = newestFirst;
    }

    boolean isUnknown() {
        return newestFirst.isEmpty();
    }

    Curvature after(TrialPoint from, TrialPoint to) {
        var step = new Step(difference(to.point(), from.point()), difference(to.gradient(), from.gradient()));
        var steps = new ArrayList<>(newestFirst.subList(0, Math.min(newestFirst.size(), MEMORY - 1)));
        steps.addFirst(step);
        return step.isConvex() ? new Curvature(steps) : this;
    }

    /** Returns the quasi-Newton direction for the variables that are not held, by the two-loop recursion. */
    double[] direction(double[] gradient, int[] held) {
        List<Step> steps = newestFirst.stream()
                .map(step -> step.without(held))
                .filter(Step::isConvex)
                .toList();
        double[] direction = zeroed(difference(new double[gradient.length], gradient), held);
        double[] weights = new double[steps.size()];
        for (int k = 0; k < steps.size(); k++) {
            Step step = steps.get(k);
            weights[k] = dot(step.move, direction) / step.bend;
            add(-weights[k], step.change, direction);
        }
        if (!steps.isEmpty()) {
            Step newest = steps.getFirst();
            double scale = newest.bend / dot(newest.change, newest.change);
            ArrayLoops.INSTANCE.scale(scale, direction, 0, direction, 0, direction.length);
        }
        for (int k = steps.size() - 1; k >= 0; k--) {
            Step step = steps.get(k);
            add(weights[k] - dot(step.change, direction) / step.bend, step.move, direction);
        }
        return direction;
    }

    static double dot(double[] x, double[] y) {
        return ArrayLoops.INSTANCE.dot(x, 0, y, 0, x.length);
    }

    static double[] difference(double[] x, double[] y) {
        double[] difference = x.clone();
        add(-1, y, difference);
        return difference;
    }

    static void add(double alpha, double[] x, double[] y) {
        ArrayLoops.INSTANCE.axpy(alpha, x, 0, y, 0, x.length);
    }

    private static double[] zeroed(double[] values, int[] indices) {
        double[] copy = values.clone();
        for (int i : indices) {
            copy[i] = 0;
        }
        return copy;
    }

    /** A move, and the change of the gradient over it. */
    private static final class Step {
        final double[] move;
        final double[] change;
        final double bend;

        Step(double[] move, double[] change) {
            this.move = move;
            this.change = change;
            this.bend = dot(move, change);
        }

        Step without(int[] held) {
            return held.length == 0 ? this : new Step(zeroed(move, held), zeroed(change, held));
        }

        boolean isConvex() {
            return bend > LEAST_COSINE * Math.sqrt(dot(move, move)) * Math.sqrt(dot(change, change));
        }
    }
}
