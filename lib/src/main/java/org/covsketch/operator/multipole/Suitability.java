package org.covsketch.operator.multipole;

import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Kernel;

/** Words every refusal of a kernel alike. */
final class Suitability {
    private Suitability() {}

    static void require(boolean suits, Kernel kernel, String whyNot) {
        if (!suits) {
            throw new InvalidInputException("the multipole product does not suit the kernel " + kernel + ", since "
                    + whyNot + "; choose another product");
        }
    }
}
