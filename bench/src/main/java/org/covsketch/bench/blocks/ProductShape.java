package org.covsketch.bench.blocks;

import java.util.Arrays;
import org.covsketch.matrix.internal.Form;

/**
 * The sizes of C += op(A)·op(B), written as in {@code NT:512x512x1020} for m × n × k. The form {@code GT} is the lower
 * triangle of AᵀA, and {@code GN} that of AAᵀ.
 */
public record ProductShape(Form form, boolean gram, int m, int n, int k) {
    static ProductShape parse(String text) {
        int[] sizes = Arrays.stream(text.substring(3).split("x", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        String form = text.substring(0, 2).replace("GT", "TN").replace("GN", "NT");
        return new ProductShape(Form.valueOf(form), text.startsWith("G"), sizes[0], sizes[1], sizes[2]);
    }

    double flops() {
        return (gram ? 1.0 : 2.0) * m * n * k;
    }
}
