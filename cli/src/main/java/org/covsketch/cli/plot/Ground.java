package org.covsketch.cli.plot;

import java.util.Arrays;
import java.util.List;

/**
 * What the maps of one area share.
 *
 * @param aspect the true width over the true height, or NaN if the two inputs are not alike
 * @param data the places of training rows
 * @param test those of test rows
 */
public record Ground(Axis x, Axis y, double aspect, Dots data, Dots test) {
    /** A map at least this much wider than high gets the whole width of a figure. */
    private static final double WIDE = 1.4;

    /** The shares of the prior's sd between which the mean fades. */
    private static final double FADE_FROM = 0.5;

    private static final double FADE_TO = 0.95;

    /**
     * Draws maps of the mean and the standard deviation predicted at {@code x.by(y)}.
     *
     * @param ignorance the function's sd at each point as a share of the prior's. The mean fades as it nears 1
     */
    public Figure maps(String title, double[] mean, double[] sd, double[] ignorance) {
        double[] fading = Arrays.stream(ignorance)
                .map(share -> Math.clamp((share - FADE_FROM) / (FADE_TO - FADE_FROM), 0, 1))
                .toArray();
        List<Panel> panels = List.of(
                new HeatMap(title, this, mean, fading, HeatMap.Ramp.COOL),
                new HeatMap("Standard deviation", this, sd, new double[sd.length], HeatMap.Ramp.WARM));
        return aspect > WIDE
                ? Figure.grid(1, panels, 900, Math.max(220, 100 + (int) (720 / aspect)))
                : Figure.grid(2, panels, 560, 480);
    }
}
