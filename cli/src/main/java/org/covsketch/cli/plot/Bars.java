package org.covsketch.cli.plot;

import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.covsketch.support.Check;

/** Named values, as bars from 0 beside their names. */
public final class Bars extends Panel {
    private static final int MARGIN = 24;
    private static final int TITLE_HEIGHT = 44;
    private static final int TALLEST = 32;
    private static final int LONGEST_NAME = 24;

    private final String title;
    private final List<String> names;
    private final double[] values;

    public Bars(String title, List<String> names, double[] values) {
        this.title = title;
        this.names = names.stream()
                .map(Theme::label)
                .map(name -> name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME) + "…" : name)
                .toList();
        this.values = Check.onePerRow("values", values, names.size());
    }

    @Override
    void paint(Graphics2D canvas, int width, int height) {
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setColor(Theme.INK);
        canvas.setFont(Theme.font(15).deriveFont(Font.BOLD));
        canvas.drawString(title, (width - canvas.getFontMetrics().stringWidth(title)) / 2, MARGIN);
        canvas.setFont(Theme.font(11));
        FontMetrics text = canvas.getFontMetrics();
        int left = MARGIN + names.stream().mapToInt(text::stringWidth).max().orElse(0) + 8;
        int pitch = Math.min(TALLEST, (height - TITLE_HEIGHT - MARGIN) / Math.max(1, values.length));
        double least = Arrays.stream(values).reduce(0, Math::min),
                range = Arrays.stream(values).reduce(Double.MIN_NORMAL, Math::max) - least,
                unit = (width - left - 3 * MARGIN) / range;
        for (int k = 0; k < values.length; k++) {
            int middle = TITLE_HEIGHT + k * pitch + pitch / 2,
                    length = 1 + (int) (Math.abs(values[k]) * unit),
                    start = left + (int) ((Math.min(0, values[k]) - least) * unit);
            canvas.setColor(Theme.color(0));
            canvas.fillRect(start, middle - pitch / 3, length, 2 * pitch / 3);
            canvas.setColor(Theme.INK);
            canvas.drawString(names.get(k), left - 8 - text.stringWidth(names.get(k)), middle + 4);
            canvas.drawString(
                    Ruler.number(new BigDecimal(values[k], new MathContext(3)).doubleValue()),
                    start + length + 6,
                    middle + 4);
        }
    }
}
