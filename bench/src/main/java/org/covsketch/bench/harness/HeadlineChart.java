package org.covsketch.bench.harness;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The first screen's ratios, on a logarithmic axis, each with its name in the legend. */
final class HeadlineChart {
    private HeadlineChart() {}

    /** Draws the rows whose peer was present, and returns whether there were any. */
    static boolean write(ResultTable headline, Path file) throws IOException {
        List<String> names = headline.column("benchmark"),
                peers = headline.column("peer"),
                ratios = headline.column("ratio");
        int[] rows = IntStream.range(0, ratios.size())
                .filter(i -> !ratios.get(i).isEmpty())
                .toArray();
        if (rows.length == 0) {
            return false;
        }
        XYChart chart = new XYChartBuilder()
                .width(1100)
                .height(90 + 34 * rows.length)
                .xAxisTitle("times the peer's speed")
                .build();
        chart.getStyler()
                .setXAxisLogarithmic(true)
                .setYAxisTicksVisible(false)
                .setPlotGridHorizontalLinesVisible(false)
                .setXAxisDecimalPattern("#.#")
                .setXAxisMin(0.1)
                .setYAxisMin(0.0)
                .setYAxisMax(rows.length + 1.0)
                .setChartBackgroundColor(Color.WHITE);
        for (int place = 0; place < rows.length; place++) {
            int row = rows[place];
            double height = rows.length - place;
            chart.addSeries(
                            names.get(row) + ", against " + peers.get(row),
                            new double[] {1, Double.parseDouble(ratios.get(row))},
                            new double[] {height, height})
                    .setMarker(SeriesMarkers.NONE)
                    .setLineStyle(new BasicStroke(16, BasicStroke.CAP_BUTT, BasicStroke.JOIN_MITER));
        }
        BitmapEncoder.saveBitmap(chart, file.toString(), BitmapEncoder.BitmapFormat.PNG);
        return true;
    }
}
