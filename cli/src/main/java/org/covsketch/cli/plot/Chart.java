package org.covsketch.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Lines, points and bands on one pair of axes, drawn in the order added. Series with a name go in the legend.
 *
 * <p>Long series are thinned. A point that the axes cannot show (not finite, or not positive on a log axis) is left out.
 */
public final class Chart extends Panel {
    /** A line of at most this many points has each one marked. */
    private static final int FEW_POINTS = 40;

    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final List<Consumer<XYChart>> layers = new ArrayList<>();
    private boolean logX;
    private boolean logY;
    private Ruler ruler = Ruler.NUMBERS;
    private int lines;

    public Chart(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    public Chart logX() {
        logX = true;
        return this;
    }

    public Chart logY() {
        logY = true;
        return this;
    }

    /** Labels the values of an axis as the dates that they code. */
    Chart datesX(Axis axis) {
        ruler = Ruler.ofDates(axis);
        return this;
    }

    /** Adds a line in the next colour. */
    public Chart line(String name, double[] x, double[] y) {
        Color color = Theme.color(lines++);
        return line(name, x, y, color, new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND), true);
    }

    /** Adds a fine, translucent line in the next colour, for jagged series that overlap. */
    Chart trace(String name, double[] x, double[] y) {
        Color color = Theme.faded(Theme.color(lines++), 0.6);
        return line(name, x, y, color, new BasicStroke(0.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL), false);
    }

    /** Adds a dashed line to compare the others with. */
    public Chart reference(String name, double[] x, double[] y) {
        var dashes = new BasicStroke(1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL, 1, new float[] {5, 4}, 0);
        return line(name, x, y, Theme.INK, dashes, false);
    }

    /** Adds unjoined points, which are fainter the more there are. */
    public Chart points(String name, double[] x, double[] y) {
        return points(name, x, y, Theme.INK);
    }

    Chart points(String name, double[] x, double[] y, Color color) {
        requirePaired(x, y);
        layers.add(chart -> {
            int[] shown = Thinning.sample(visible(x, y));
            chart.getStyler().setMarkerSize(Math.min(chart.getStyler().getMarkerSize(), shown.length > 500 ? 4 : 6));
            add(
                    chart,
                    name,
                    Pick.at(x, shown),
                    Pick.at(y, shown),
                    series -> series.setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter)
                            .setMarker(SeriesMarkers.CIRCLE)
                            .setMarkerColor(Theme.faded(
                                    color, (shown.length > 500 ? 0.3 : 0.6) + (color.equals(Theme.INK) ? 0 : 0.3))));
        });
        return this;
    }

    /** Shades between two curves, in the colour of the next line. */
    public Chart band(String name, double[] x, double[] lower, double[] upper) {
        requirePaired(x, lower);
        requirePaired(x, upper);
        Color color = Theme.faded(Theme.color(lines), 0.2);
        layers.add(chart -> {
            int[] out = Thinning.outline(visible(x, upper), upper), back = Thinning.outline(visible(x, lower), lower);
            add(
                    chart,
                    name,
                    roundTrip(x, out, x, back),
                    roundTrip(upper, out, lower, back),
                    series -> series.setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea)
                            .setMarker(SeriesMarkers.NONE)
                            .setLineColor(color)
                            .setLineStyle(new BasicStroke(0.5f))
                            .setFillColor(color));
        });
        return this;
    }

    private Chart line(String name, double[] x, double[] y, Color color, BasicStroke stroke, boolean marked) {
        requirePaired(x, y);
        layers.add(chart -> {
            int[] shown = Thinning.outline(visible(x, y), y);
            add(
                    chart,
                    name,
                    Pick.at(x, shown),
                    Pick.at(y, shown),
                    series -> series.setMarker(
                                    marked && shown.length <= FEW_POINTS ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
                            .setMarkerColor(color)
                            .setLineColor(color)
                            .setLineStyle(stroke));
        });
        return this;
    }

    @Override
    void paint(Graphics2D canvas, int width, int height) {
        XYChart chart = Theme.axes(title, xLabel, yLabel, width, height);
        chart.getStyler().setMarkerSize(6);
        layers.forEach(layer -> layer.accept(chart));
        if (chart.getSeriesMap().isEmpty()) {
            chart.setTitle(Theme.label(title) + ": nothing to show");
            add(chart, "", new double[] {1}, new double[] {1}, series -> series.setMarker(SeriesMarkers.NONE));
            chart.getStyler().setAxisTicksVisible(false).setPlotGridLinesVisible(false);
        }
        Ticks.apply(chart, logX, logY, ruler);
        chart.getStyler()
                .setLegendVisible(chart.getSeriesMap().values().stream().anyMatch(XYSeries::isShowInLegend));
        chart.paint(canvas, width, height);
    }

    private static void add(XYChart chart, String name, double[] x, double[] y, Consumer<XYSeries> style) {
        if (x.length > 0) {
            XYSeries series = chart.addSeries("#" + chart.getSeriesMap().size(), x, y);
            series.setShowInLegend(!name.isEmpty());
            if (!name.isEmpty()) {
                series.setLabel(Theme.label(name));
            }
            style.accept(series);
        }
    }

    private int[] visible(double[] x, double[] y) {
        return IntStream.range(0, x.length)
                .filter(i -> fits(x[i], logX) && fits(y[i], logY))
                .toArray();
    }

    private static boolean fits(double value, boolean log) {
        return Double.isFinite(value) && (!log || value > 0);
    }

    private static double[] roundTrip(double[] first, int[] out, double[] second, int[] back) {
        return DoubleStream.concat(
                        Arrays.stream(Pick.at(first, out)),
                        IntStream.range(0, back.length).mapToDouble(i -> second[back[back.length - 1 - i]]))
                .toArray();
    }

    private static void requirePaired(double[] x, double[] y) {
        Check.that(x.length == y.length, "y has %s entries, but x has %s", y.length, x.length);
    }
}
