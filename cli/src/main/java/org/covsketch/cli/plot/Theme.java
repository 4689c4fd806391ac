package org.covsketch.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;

/** The look that all panels share. */
final class Theme {
    static final Color INK = new Color(0x30343b);

    static final Color TEST = new Color(0x009e73);

    /** After Okabe and Ito, whose colours stay apart for colour-blind readers. */
    private static final int[] SERIES = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x6a3d9a, 0x777777
    };

    private static final int LONGEST_LABEL = 60;

    private Theme() {}

    static Color color(int series) {
        return new Color(SERIES[series % SERIES.length]);
    }

    static Color faded(Color color, double opacity) {
        return new Color(color.getRed(), color.getGreen(), color.getBlue(), (int) (255 * opacity));
    }

    static Font font(int size) {
        return new Font(Font.SANS_SERIF, Font.PLAIN, size);
    }

    /** Returns empty axes. */
    static XYChart axes(String title, String xLabel, String yLabel, int width, int height) {
        var chart = new XYChart(width, height);
        chart.setTitle(label(title));
        chart.setXAxisTitle(label(xLabel));
        chart.setYAxisTitle(label(yLabel));
        XYStyler style = chart.getStyler();
        style.setChartBackgroundColor(Color.WHITE)
                .setChartFontColor(INK)
                .setChartPadding(12)
                .setChartTitleFont(font(15).deriveFont(Font.BOLD))
                .setPlotBorderColor(new Color(0xc4c9d0))
                .setPlotContentSize(0.95)
                .setLegendFont(font(12))
                .setLegendBorderColor(Color.WHITE)
                .setLegendPadding(6)
                .setLegendPosition(Styler.LegendPosition.OutsideE);
        style.setAxisTitleFont(font(13))
                .setAxisTickLabelsFont(font(11))
                .setAxisTickLabelsColor(INK)
                .setAxisTicksLineVisible(false)
                .setAxisTicksMarksVisible(false)
                .setPlotTicksMarksVisible(false)
                .setPlotGridLinesColor(new Color(0xe9ecef))
                .setPlotGridLinesStroke(new BasicStroke(1))
                .setLocale(Locale.ROOT);
        return chart;
    }

    /** Makes any text, such as a column's name, fit on one line. */
    static String label(String text) {
        String line = text.replaceAll("\\p{Cntrl}", " ");
        return line.length() > LONGEST_LABEL ? line.substring(0, LONGEST_LABEL) + "…" : line;
    }
}
