package org.covsketch.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import org.covsketch.support.Check;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Values on an even grid as colours, beside their scale. XChart's own heat map has no numeric axes. */
final class HeatMap extends Panel {
    /** Lightness rises steadily along each ramp, so it reads in grey too. */
    enum Ramp {
        COOL(0x3b0f5c, 0x3a538c, 0x21908c, 0x5cc863, 0xf9e730),
        WARM(0x14102e, 0x5c167e, 0xb83778, 0xfa8760, 0xfcf4b8);

        @SuppressWarnings("ImmutableEnumChecker") // Private, and never written.
        private final int[] stops;

        Ramp(int... stops) {
            this.stops = stops;
        }

        int at(double share) {
            double position = share * (stops.length - 1);
            int below = Math.min((int) position, stops.length - 2), rgb = 0;
            for (int shift = 0; shift < 24; shift += 8) {
                int from = (stops[below] >> shift) & 0xff, to = (stops[below + 1] >> shift) & 0xff;
                rgb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
            }
            return rgb;
        }
    }

    private static final int SCALE_WIDTH = 100;
    private static final int BAR_WIDTH = 14;
    private static final int MOST_CELLS = 200;

    /** What is left of a colour where the map knows nothing. */
    private static final double FAINTEST = 0.12;

    /** A map is never drawn thinner than this many pixels. */
    private static final int THINNEST = 40;

    private final String title;
    private final Axis x;
    private final Axis y;
    private final Ground ground;
    private final double[] values;
    private final double[] fading;
    private final Ramp ramp;
    private final double low;
    private final double high;

    /** Takes the value at the grid's point (i, j) from index i + j·x.count, and likewise how far it fades, from 0 to 1. */
    HeatMap(String title, Ground ground, double[] values, double[] fading, Ramp ramp) {
        this.title = title;
        this.ground = ground;
        x = ground.x();
        y = ground.y();
        this.fading = fading;
        this.values = Check.onePerRow(title, values, x.count() * y.count());
        this.ramp = ramp;
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        Axis scale = Axis.spanning("", new double[] {range.getMin(), range.getMax()}, 2);
        low = scale.from();
        high = scale.to();
    }

    @Override
    void paint(Graphics2D canvas, int width, int height) {
        XYChart map = fitted(width - SCALE_WIDTH, height);
        canvas.translate((width - SCALE_WIDTH - map.getWidth()) / 2, (height - map.getHeight()) / 2);
        Rectangle area = paintFrame(map, canvas);
        int left = area.x, right = area.x + area.width, top = area.y, bottom = area.y + area.height;
        int across = Math.min(MOST_CELLS, x.count()), up = Math.min(MOST_CELLS, y.count());
        // Smoothed edges would leave a pale seam between the cells.
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
        fill(canvas, new int[] {left, right, bottom, top}, across, up, (i, j) -> {
            int at = i * x.count() / across + j * y.count() / up * x.count();
            return paled(ramp.at((values[at] - low) / (high - low)), (1 - FAINTEST) * fading[at]);
        });
        fill(
                canvas,
                new int[] {right + 12, right + 12 + BAR_WIDTH, bottom, top},
                1,
                MOST_CELLS,
                (_, j) -> ramp.at(j / (MOST_CELLS - 1.0)));
        labelScale(canvas, right + 17 + BAR_WIDTH, bottom, top);
        mark(canvas, area, ground.data(), ramp == Ramp.COOL ? Color.BLACK : Color.WHITE);
        mark(canvas, area, ground.test(), ramp == Ramp.COOL ? Theme.color(1) : Theme.TEST);
    }

    /** Returns the largest frame whose area has the true aspect. Its margins are known only once it has been drawn. */
    private XYChart fitted(int width, int height) {
        if (Double.isNaN(ground.aspect())) {
            return frame(title, x, y, width, height);
        }
        Graphics2D unseen = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
        Rectangle area = paintFrame(frame(title, x, y, width, height), unseen);
        unseen.dispose();
        int across = Math.clamp(Math.round(area.height * ground.aspect()), Math.min(THINNEST, area.width), area.width);
        int up = Math.clamp(Math.round(area.width / ground.aspect()), Math.min(THINNEST, area.height), area.height);
        return frame(title, x, y, width - area.width + across, height - area.height + up);
    }

    /** Draws a frame, and returns the area inside it. */
    private static Rectangle paintFrame(XYChart map, Graphics2D canvas) {
        XYSeries corners = Objects.requireNonNull(map.getSeriesMap().get("corners"));
        map.paint(canvas, map.getWidth(), map.getHeight());
        int left = (int) map.getScreenXFromChart(corners.getXMin()),
                right = (int) Math.ceil(map.getScreenXFromChart(corners.getXMax()));
        int top = (int) map.getScreenYFromChart(corners.getYMax()),
                bottom = (int) Math.ceil(map.getScreenYFromChart(corners.getYMin()));
        return new Rectangle(left, top, right - left, bottom - top);
    }

    private void mark(Graphics2D canvas, Rectangle area, Dots dots, Color color) {
        Dots shown = dots.within(x);
        boolean many = ground.data().x().length > 500;
        double size = many ? 1.8 : 4;
        // The rim keeps a dot visible on its own colour.
        Color fill = Theme.faded(color, many ? 0.5 : 0.8),
                rim = Theme.faded(color.equals(Color.BLACK) ? Color.WHITE : Color.BLACK, many ? 0.25 : 0.5);
        canvas.setStroke(new BasicStroke(0.6f));
        for (int i = 0; i < shown.x().length; i++) {
            double across = (shown.x()[i] - x.from()) / (x.to() - x.from()),
                    down = (y.to() - shown.y()[i]) / (y.to() - y.from());
            var dot = new Ellipse2D.Double(
                    area.x + across * area.width - size / 2, area.y + down * area.height - size / 2, size, size);
            canvas.setColor(rim);
            canvas.draw(dot);
            canvas.setColor(fill);
            canvas.fill(dot);
        }
    }

    private static int paled(int rgb, double share) {
        int paled = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int own = (rgb >> shift) & 0xff;
            paled |= (int) Math.round(own + share * (0xff - own)) << shift;
        }
        return paled;
    }

    private void labelScale(Graphics2D canvas, int left, int bottom, int top) {
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setColor(Theme.INK);
        canvas.setFont(Theme.font(11));
        double rough = (high - low) / Math.clamp((bottom - top) / 25, 2, 8),
                unit = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : 2);
        for (long k = (long) Math.ceil(low / step); k * step <= high; k++) {
            double share = (k * step - low) / (high - low);
            canvas.drawString(Ruler.number(k * step), left, (int) Math.round(bottom + share * (top - bottom)) + 4);
        }
    }

    private static XYChart frame(String title, Axis x, Axis y, int width, int height) {
        XYChart chart = Theme.axes(title, x.name(), y.name(), width, height);
        chart.getStyler().setPlotGridLinesVisible(false).setPlotContentSize(1).setLegendVisible(false);
        chart.addSeries("corners", new double[] {x.from(), x.to()}, new double[] {y.from(), y.to()})
                .setMarker(SeriesMarkers.NONE)
                .setLineColor(Color.WHITE);
        Ticks.apply(chart, false, false, Ruler.NUMBERS);
        return chart;
    }

    /** Tiles the box (left, right, bottom, top) with cells, counted from its lower left corner. */
    private static void fill(Graphics2D canvas, int[] box, int across, int up, IntBinaryOperator rgb) {
        for (int j = 0; j < up; j++) {
            int bottom = cut(box[2], box[3], j, up), top = cut(box[2], box[3], j + 1, up);
            for (int i = 0; i < across; i++) {
                int left = cut(box[0], box[1], i, across), right = cut(box[0], box[1], i + 1, across);
                canvas.setColor(new Color(rgb.applyAsInt(i, j)));
                canvas.fillRect(left, top, right - left, bottom - top);
            }
        }
    }

    private static int cut(int from, int to, int part, int parts) {
        return from + (to - from) * part / parts;
    }
}
