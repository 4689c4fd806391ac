package org.covsketch.simd;

/** Each loop runs as its {@link Tier} says. Those that few kernels need have no twin. */
final class TieredProfileKernelLoops implements ProfileKernelLoops {
    private static final ProfileKernelLoops TWIN = new ScalarProfileKernelLoops();
    private static final int RUN = 48 * Twins.LANES;

    /** One loop serves both. */
    static final Tier<ProfileKernelLoops> DECAYS = tier((loops, gear, round) -> {
        if (round % 2 == 0) {
            loops.decay(1, 1, gear.ones, gear.out, RUN);
        } else {
            loops.rootDecay(1, 1, 1, 1, gear.ones, gear.out, RUN);
        }
    });

    private static final Tier<ProfileKernelLoops> SIN_PI =
            tier((loops, gear, _) -> loops.sinPi(1, gear.ones, gear.out, RUN / 2));

    @Override
    public void decay(double scale, double rate, double[] x, double[] out, int n) {
        try (var call = DECAYS.call()) {
            call.loops.decay(scale, rate, x, out, n);
        }
    }

    @Override
    public void rootDecay(double c0, double c1, double c2, double rate, double[] x, double[] out, int n) {
        try (var call = DECAYS.call()) {
            call.loops.rootDecay(c0, c1, c2, rate, x, out, n);
        }
    }

    @Override
    public void log1p(double rate, double[] x, double[] out, int n) {
        Vectors.LOOPS.log1p(rate, x, out, n);
    }

    @Override
    public void sinPi(double rate, double[] x, double[] out, int n) {
        try (var call = SIN_PI.call()) {
            call.loops.sinPi(rate, x, out, n);
        }
    }

    private static Tier<ProfileKernelLoops> tier(Drill<ProfileKernelLoops> drill) {
        return new Tier<>(ProfileKernelLoops.class, TWIN, drill);
    }

    private static final class Vectors {
        static final ProfileKernelLoops LOOPS = Simd.vector(ProfileKernelLoops.class);
    }
}
