package org.covsketch.cli.plot;

import java.util.List;
import java.util.function.IntPredicate;

/** The pictures of class probabilities. */
public final class ClassPlots {
    private ClassPlots() {}

    /** Returns empty axes for probabilities along an input, which may hold dates. */
    public static Chart axes(String title, Axis axis, boolean dates) {
        var chart = new Chart(title, axis.name(), "probability");
        return dates ? chart.datesX(axis) : chart;
    }

    /** Draws one class's probability over the ground, with the training rows of that class in another colour. */
    public static Panel map(String title, Ground ground, double[] probabilities, IntPredicate isOfClass) {
        var marked = new Ground(
                ground.x(),
                ground.y(),
                ground.aspect(),
                ground.data().select(isOfClass.negate()),
                ground.data().select(isOfClass));
        return new HeatMap(
                title + " (orange dots)", marked, probabilities, new double[probabilities.length], HeatMap.Ramp.COOL);
    }

    /** Sets such maps out, two to a row. */
    public static Figure maps(Ground ground, List<Panel> maps) {
        int width = maps.size() == 1 ? 900 : 560;
        double aspect = Double.isNaN(ground.aspect()) ? 1.3 : ground.aspect();
        return Figure.grid(2, maps, width, Math.clamp(100 + Math.round((width - 180) / aspect), 220, 640));
    }
}
