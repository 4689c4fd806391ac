package org.covsketch.simd;

final class ScalarProfileKernelLoops implements ProfileKernelLoops {
    @Override
    public void decay(double scale, double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double z = rate * x[i];
            out[i] = z > FLUSH ? 0 : scale * Math.exp(-z);
        }
    }

    @Override
    public void rootDecay(double c0, double c1, double c2, double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double z = Math.sqrt(rate * x[i]);
            out[i] = z > FLUSH ? 0 : (c0 + z * (c1 + z * c2)) * Math.exp(-z);
        }
    }

    @Override
    public void log1p(double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double q = rate * x[i];
            out[i] = q > 0x1p1000 ? Double.POSITIVE_INFINITY : Math.log1p(q);
        }
    }

    @Override
    public void sinPi(double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double u = rate * x[i], whole = Math.rint(u);
            out[i] = Math.sin(Math.PI * (((long) whole & 1) == 0 ? u - whole : whole - u));
        }
    }

    @Override
    public void piecewise(double[] coefficients, int[] starts, double[] u, int n) {
        for (int i = 0; i < n; i++) {
            double sum = coefficients[starts[i] + PIECE - 1];
            for (int c = PIECE - 2; c >= 0; c--) {
                sum = sum * u[i] + coefficients[starts[i] + c];
            }
            u[i] = sum;
        }
    }
}
