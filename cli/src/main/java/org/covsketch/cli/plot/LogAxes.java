package org.covsketch.cli.plot;

import java.util.Collection;
import java.util.function.Function;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;

/** Logarithmic axes whose labels are neither crowded nor too few, whatever range they span. */
final class LogAxes {
    private LogAxes() {}

    static void apply(XYChart chart, boolean logX, boolean logY) {
        Collection<XYSeries> all = chart.getSeriesMap().values();
        double wide = Math.log10(
                        all.stream().mapToDouble(XYSeries::getXMax).max().orElseThrow())
                - Math.log10(all.stream().mapToDouble(XYSeries::getXMin).min().orElseThrow());
        double tall = Math.log10(
                        all.stream().mapToDouble(XYSeries::getYMax).max().orElseThrow())
                - Math.log10(all.stream().mapToDouble(XYSeries::getYMin).min().orElseThrow());
        // Within a factor of three there may be no round number to label, and a linear axis looks much the same.
        if (logX && wide > 0.5) {
            chart.getStyler()
                    .setXAxisLogarithmic(true)
                    .setXAxisLogarithmicDecadeOnly(wide > 2.5)
                    .setxAxisTickLabelsFormattingFunction(labels(wide));
        }
        if (logY && tall > 0.5) {
            chart.getStyler()
                    .setYAxisLogarithmic(true)
                    .setYAxisLogarithmicDecadeOnly(tall > 2.5)
                    .setyAxisTickLabelsFormattingFunction(labels(tall));
        }
    }

    /** Labels 1, 2 and 5 times a power of ten, and over a long range only some of the powers. */
    private static Function<Double, String> labels(double decades) {
        int step = (int) Math.ceil(decades / 10);
        return value -> {
            int power = (int) Math.floor(Math.log10(value) + 1e-9);
            long digit = Math.round(value / Math.pow(10, power));
            return power % step == 0 && (digit <= 2 || digit == 5) ? Theme.tick(value) : " ";
        };
    }
}
