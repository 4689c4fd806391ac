package org.covsketch.cli.plot;

import java.awt.Graphics2D;

/** One pair of axes in a {@link Figure}. */
public abstract sealed class Panel permits Bars, Chart, HeatMap {
    abstract void paint(Graphics2D canvas, int width, int height);
}
