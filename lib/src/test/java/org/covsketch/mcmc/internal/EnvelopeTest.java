package org.covsketch.mcmc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.covsketch.inverse.internal.WoodburySpectrum;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
    private final RandomGenerator random = new SplittableRandom(1);

    @Test
    void everyCellBoundsItsDensityClosely() {
        for (int trial = 0; trial < 60; trial++) {
            RatioDensity density = density(
                    (int) Math.pow(10, 2 + trial % 5),
                    trial % 2 * random.nextDouble(0.1),
                    trial % 3 == 0 ? OptionalDouble.of(0.2) : OptionalDouble.empty());
            List<Cell> cells = Cell.cover(density, 1);
            for (Cell cell : cells) {
                double highest = random.doubles(4)
                        .map(share -> density.at(cell.left().u() + share * cell.width()).log())
                        .max()
                        .orElseThrow();
                assertThat(highest).isLessThanOrEqualTo(cell.bound() + 1e-12 * Math.abs(cell.bound()));
            }
            double envelope = new Categorical(cells.stream()
                            .mapToDouble(cell -> cell.bound() + Math.log(cell.width()))
                            .toArray())
                    .logTotal();
            assertThat(envelope
                            - new Categorical(cells.stream()
                                            .mapToDouble(Cell::logMass)
                                            .toArray())
                                    .logTotal())
                    .isBetween(0.0, 0.5);
        }
    }

    @Test
    void rejectionRefusesAnEnvelopeThatIsTooLow() {
        RatioDensity density = density(100, 0, OptionalDouble.empty());
        var lower = new RatioDensity(
                density.spectrum(),
                new VariancePriors(new Gamma(1, 1e4), density.priors().signal(), OptionalDouble.empty(), 100));
        List<Node> nodes = List.of(new Node(Kernel.se(), 20, 0, density, Cell.cover(lower, 1), 0, 0, null));
        assertThatIllegalStateException()
                .isThrownBy(new GridChain(nodes, new Envelope(nodes), random)::independent)
                .withMessageContaining("exceeds its envelope");
    }

    private RatioDensity density(int rows, double nugget, OptionalDouble heldNoise) {
        double[] values =
                random.doubles(20).map(share -> rows * Math.exp(-20 * share)).toArray();
        double[] coordinates = Arrays.stream(values)
                .map(value -> random.nextGaussian(0, Math.sqrt(value + 0.1)))
                .toArray();
        return new RatioDensity(
                new WoodburySpectrum(rows, values, coordinates, 0.1 * rows, nugget),
                new VariancePriors(new Gamma(0.1, 1e-6), new Gamma(0.5, 0.005), heldNoise, rows));
    }
}
