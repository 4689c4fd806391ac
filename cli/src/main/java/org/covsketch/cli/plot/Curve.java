package org.covsketch.cli.plot;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;

/** The mean and the 95% band that are predicted at ascending values along an axis, which may be dates coded as years.
 *
 * @param robust whether the model lets outliers be, so that they must not set the scale
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Curve(
        Axis axis, boolean dates, double[] x, double[] mean, double[] lower, double[] upper, boolean robust) {
    public Curve {
        Check.onePerRow("mean", mean, x.length);
        Check.onePerRow("lower", lower, x.length);
        Check.onePerRow("upper", upper, x.length);
    }

    /** Draws the curve over the data. Past their end it is the forecast, in another colour. */
    public Chart over(String title, String target, Dots data, Dots test, double end) {
        int[] fitted = IntStream.range(0, x.length)
                .filter(i -> i == 0 ? x[i] < end : x[i - 1] < end)
                .toArray();
        int[] ahead = IntStream.range(Math.max(0, fitted.length - 1), x.length).toArray();
        Dots seen = framed(data), held = framed(test);
        int hidden = data.within(axis).x().length + test.within(axis).x().length - seen.x().length - held.x().length;
        Chart chart =
                empty(title + (hidden == 0 ? "" : " (outliers beyond the frame: " + hidden + ")"), axis, dates, target);
        add(chart, "mean", "95% band", fitted, seen);
        if (ahead.length > 1) {
            add(chart, "forecast", "forecast's 95% band", ahead, Dots.NONE);
        }
        return chart.points("test rows", held.x(), held.y(), Theme.TEST);
    }

    /** Draws the data alone, where a curve would have too many cycles to show. */
    public static Chart dataOnly(String title, Axis axis, boolean dates, String target, Dots data, Dots test) {
        return empty(title, axis, dates, target)
                .points("data", data.x(), data.y())
                .points("test rows", test.x(), test.y(), Theme.TEST);
    }

    /** Draws the curve by itself. */
    public Chart alone(String title, String target) {
        return empty(title, axis, dates, target).band("", x, lower, upper).line("", x, mean);
    }

    /** Returns the dots over the axis, and for a robust model only those near its band. */
    private Dots framed(Dots dots) {
        Axis band = Axis.spanning(
                "",
                DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper)).toArray(),
                2);

        Dots over = dots.within(axis);
        return over.select(i -> !robust || band.isNear(over.y()[i]));
    }

    private static Chart empty(String title, Axis axis, boolean dates, String target) {
        var chart = new Chart(title, axis.name(), target);
        return dates ? chart.datesX(axis) : chart;
    }

    private void add(Chart chart, String line, String band, int[] part, Dots under) {
        double[] own = Pick.at(x, part);
        chart.band(band, own, Pick.at(lower, part), Pick.at(upper, part))
                .points("data", under.x(), under.y())
                .line(line, own, Pick.at(mean, part));
    }
}
