package org.covsketch.cli.plot;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.covsketch.support.Check;

/** Panels in a grid, ready to be written as a picture. */
public final class Figure {
    private final List<Panel> panels;
    private final int columns;
    private final int width;
    private final int height;

    private Figure(int columns, List<Panel> panels) {
        Check.atLeast("the number of panels", panels.size(), 1);
        this.panels = List.copyOf(panels);
        this.columns = Math.min(Check.atLeast("columns", columns, 1), panels.size());
        width = this.columns == 1 ? 900 : 560;
        height = panels.size() > columns ? 300 : 480;
    }

    /** Sets panels side by side. */
    public static Figure of(Panel... panels) {
        return new Figure(panels.length, List.of(panels));
    }

    /** Sets panels in rows of the given length. */
    public static Figure grid(int columns, List<Panel> panels) {
        return new Figure(columns, panels);
    }

    /** Fails unless this machine can draw text. Call it before long work whose result is to be plotted. */
    public static void requireFonts() throws IOException {
        try {
            Theme.font(12).getStringBounds("0", new FontRenderContext(null, true, true));
        } catch (RuntimeException | LinkageError | InternalError e) {
            throw new IOException(
                    "cannot plot, because Java finds no fonts; install some, as with"
                            + " 'apt install fontconfig fonts-dejavu-core'",
                    e);
        }
    }

    /** Writes the picture, and leaves the stream open. */
    public void write(OutputStream out, ImageFormat format) throws IOException {
        requireFonts();
        var size = new Dimension(columns * width, Math.ceilDiv(panels.size(), columns) * height);
        format.write(size, canvas -> paint(canvas, size), out);
    }

    private void paint(Graphics2D canvas, Dimension size) {
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, size.width, size.height);
        for (int i = 0; i < panels.size(); i++) {
            var cell = (Graphics2D) canvas.create(i % columns * width, i / columns * height, width, height);
            panels.get(i).paint(cell, width, height);
            cell.dispose();
        }
    }
}
