package org.covsketch.cli.plot;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Round, legible labels on both axes, whatever the scale of the data.
 *
 * <p>XChart puts its ticks on the data instead when they are evenly spaced to within 0.0001. So a linear axis is given
 * its data in a unit near their range, with hidden points to break the spacing.
 */
final class Ticks {
    private Ticks() {}

    /** Sets the axes of a chart that has all its series. */
    static void apply(XYChart chart, boolean logX, boolean logY, Ruler ruler) {
        List<XYSeries> all = List.copyOf(chart.getSeriesMap().values());
        for (XYSeries series : all) {
            chart.updateXYSeries(
                    series.getName(),
                    Arrays.stream(series.getXData()).map(ruler.place()).toArray(),
                    series.getYData(),
                    null);
        }
        Range x = Range.of(all, XYSeries::getXData, logX), y = Range.of(all, XYSeries::getYData, logY);
        for (XYSeries series : all) {
            chart.updateXYSeries(series.getName(), x.inUnits(series.getXData()), y.inUnits(series.getYData()), null);
        }
        chart.addSeries("hidden", x.hidden(), y.hidden())
                .setMarker(SeriesMarkers.NONE)
                .setLineStyle(SeriesLines.NONE)
                .setShowInLegend(false);
        XYStyler style = chart.getStyler();
        if (x.log) {
            style.setXAxisLogarithmic(true).setXAxisLogarithmicDecadeOnly(true);
        } else {
            style.setxAxisTickLabelsFormattingFunction(value -> ruler.label().apply(value * x.unit()));
            style.setXAxisTickMarkSpacingHint(Math.max(
                    70,
                    10
                            * ruler.label()
                                    .apply(Math.rint(x.high / x.unit()) * x.unit())
                                    .length()));
        }
        if (y.log) {
            style.setYAxisLogarithmic(true).setYAxisLogarithmicDecadeOnly(true);
        } else {
            style.setyAxisTickLabelsFormattingFunction(value -> Ruler.number(value * y.unit()));
        }
    }

    private record Range(double low, double high, boolean log) {
        static Range of(List<XYSeries> all, Function<XYSeries, double[]> data, boolean log) {
            DoubleSummaryStatistics range =
                    all.stream().map(data).flatMapToDouble(Arrays::stream).summaryStatistics();
            // Within a factor of three there may be no round number to label, and a linear axis looks much the same.
            return new Range(range.getMin(), range.getMax(), log && range.getMax() > 3 * range.getMin());
        }

        double unit() {
            return log || low == high ? 1 : Math.pow(10, Math.floor(Math.log10(high - low)) - 1);
        }

        double[] inUnits(double[] values) {
            double unit = unit();
            return Arrays.stream(values).map(value -> value / unit).toArray();
        }

        /** On a log axis, where only powers of ten are labelled, these hidden points widen the range to include two. */
        double[] hidden() {
            double from = Math.log10(low), to = Math.log10(high);
            if (log && Math.floor(to) <= Math.ceil(from)) {
                return new double[] {Math.pow(10, Math.floor(from)), Math.pow(10, Math.ceil(to))};
            }
            return inUnits(new double[] {low + (high - low) / Math.PI, high});
        }
    }
}
