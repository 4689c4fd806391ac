package org.covsketch.cli.plot;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.support.Check;

/** Panels in rows, ready to be written as a picture. */
public final class Figure {
    private final List<Cell> cells;
    private final int width;
    private final int height;

    private Figure(List<Cell> cells) {
        Check.atLeast("the number of panels", cells.size(), 1);
        this.cells = cells;
        width = cells.stream().mapToInt(cell -> cell.left + cell.width).max().orElseThrow();
        height = cells.getLast().top + cells.getLast().height;
    }

    /** Sets panels side by side. */
    public static Figure of(Panel... panels) {
        return grid(panels.length, List.of(panels));
    }

    /** Sets panels in rows of the given length. */
    public static Figure grid(int columns, List<Panel> panels) {
        return grid(
                columns,
                panels,
                Math.min(columns, panels.size()) == 1 ? 900 : 560,
                panels.size() > columns ? 300 : 480);
    }

    /** Does the same for panels of a given size in pixels. */
    public static Figure grid(int columns, List<Panel> panels, int width, int height) {
        Check.atLeast("columns", columns, 1);
        return new Figure(IntStream.range(0, panels.size())
                .mapToObj(i -> new Cell(panels.get(i), i % columns * width, i / columns * height, width, height))
                .toList());
    }

    /** Sets figures one below the other, centred. */
    public static Figure stack(List<Figure> figures) {
        int widest = figures.stream().mapToInt(figure -> figure.width).max().orElse(0), top = 0;
        List<Cell> cells = new ArrayList<>();
        for (Figure figure : figures) {
            for (Cell cell : figure.cells) {
                cells.add(new Cell(
                        cell.panel, cell.left + (widest - figure.width) / 2, cell.top + top, cell.width, cell.height));
            }
            top += figure.height;
        }
        return new Figure(cells);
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
        var size = new Dimension(width, height);
        format.write(size, canvas -> paint(canvas, size), out);
    }

    private void paint(Graphics2D canvas, Dimension size) {
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, size.width, size.height);
        for (Cell cell : cells) {
            var own = (Graphics2D) canvas.create(cell.left, cell.top, cell.width, cell.height);
            cell.panel.paint(own, cell.width, cell.height);
            own.dispose();
        }
    }

    private record Cell(Panel panel, int left, int top, int width, int height) {}
}
