package org.covsketch.optimize;

/** Steps on noisy gradients (Kingma and Ba, 2015): each variable moves by its mean slope over its root mean square slope. */
public final class Adam {
    private static final double MEAN_MEMORY = 0.9, SQUARE_MEMORY = 0.95;

    /** A variable whose slopes stay below this hardly moves. */
    private static final double FLAT = 1e-5;

    private final double[] rates;
    private final double[] means;
    private final double[] squares;
    private int steps;

    /** Takes how far each variable moves in a step at full pace, if its slope is steady. */
    public Adam(double[] rates) {
        this.rates = rates;
        means = new double[rates.length];
        squares = new double[rates.length];
    }

    /** Moves the point. */
    public void step(double[] point, double[] gradient, double pace) {
        steps++;
        double meanWeight = 1 - Math.pow(MEAN_MEMORY, steps), squareWeight = 1 - Math.pow(SQUARE_MEMORY, steps);
        for (int i = 0; i < point.length; i++) {
            means[i] += (1 - MEAN_MEMORY) * (gradient[i] - means[i]);
            squares[i] += (1 - SQUARE_MEMORY) * (gradient[i] * gradient[i] - squares[i]);
            point[i] -= pace * rates[i] * means[i] / meanWeight / Math.sqrt(squares[i] / squareWeight + FLAT * FLAT);
        }
    }
}
