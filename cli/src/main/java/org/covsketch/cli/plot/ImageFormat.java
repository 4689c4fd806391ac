package org.covsketch.cli.plot;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** The kinds of picture file. */
public enum ImageFormat {
    PNG,
    SVG;

    /** Pixels to a unit of the layout: enough to look sharp on a dense screen. */
    private static final int DENSITY = 2;

    /** Returns the format that a file's extension names. */
    public static ImageFormat of(Path file) {
        String name = file.toString().toUpperCase(Locale.ROOT);
        for (ImageFormat format : values()) {
            if (name.endsWith("." + format)) {
                return format;
            }
        }
        throw new IllegalArgumentException("the name of a plot must end in .png or .svg, but is " + file);
    }

    void write(Dimension size, Consumer<Graphics2D> painter, OutputStream out) throws IOException {
        switch (this) {
            case PNG -> writePng(size, painter, out);
            case SVG -> writeSvg(size, painter, out);
        }
    }

    private static void writePng(Dimension size, Consumer<Graphics2D> painter, OutputStream out) throws IOException {
        var image = new BufferedImage(DENSITY * size.width, DENSITY * size.height, BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.scale(DENSITY, DENSITY);
        canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        painter.accept(canvas);
        canvas.dispose();
        try (var stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }

    private static void writeSvg(Dimension size, Consumer<Graphics2D> painter, OutputStream out) throws IOException {
        SVGGeneratorContext context = SVGGeneratorContext.createDefault(emptyDocument());
        context.setComment(null);
        context.setPrecision(2);
        // Text becomes outlines, so no label can become markup and the viewer needs no font.
        var canvas = new SVGGraphics2D(context, true);
        canvas.setSVGCanvasSize(size);
        painter.accept(canvas);
        Element root = canvas.getRoot();
        root.setAttribute("viewBox", "0 0 " + size.width + " " + size.height);
        var text = new StringWriter();
        canvas.stream(root, text, false, false);
        // Leave out the DOCTYPE, whose DTD a validating reader would download.
        out.write(text.toString().replaceFirst("<!DOCTYPE[^>]*>\\s*", "").getBytes(StandardCharsets.UTF_8));
    }

    private static Document emptyDocument() {
        try {
            return DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument();
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("this Java has no XML support", e);
        }
    }
}
