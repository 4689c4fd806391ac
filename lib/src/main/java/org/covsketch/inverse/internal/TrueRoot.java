package org.covsketch.inverse.internal;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.covsketch.KernelProduct;
import org.covsketch.NumericalException;
import org.covsketch.krylov.InverseRoot;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.KernelOperator;
import org.covsketch.operator.Problem;
import org.covsketch.operator.TiledOperator;

/** The root W = S·M^½ of C, where S is that of the approximation P and M = S⁻¹CS⁻ᵀ is near the identity. */
public record TrueRoot(Factorization factorization) {
    /** Returns W⁻¹b. */
    public Matrix solve(Matrix b) {
        return withProducts((exact, cheap) -> inverseHalf(factorization.root().solve(b), exact, cheap));
    }

    /** Returns Wz, as CS⁻ᵀM^−½z. */
    public Matrix times(Matrix z) {
        return withProducts((exact, cheap) -> factorization
                .problem()
                .times(exact, factorization.root().solveTransposed(inverseHalf(z, exact, cheap))));
    }

    private Matrix inverseHalf(Matrix z, KernelOperator exact, KernelOperator cheap) {
        Problem problem = factorization.problem();
        Root root = factorization.root();
        Function<KernelOperator, UnaryOperator<Matrix>> whitened =
                k -> x -> root.solve(problem.times(k, root.solveTransposed(x)));
        double error = cheap.error() * problem.rounding().scale() * Math.sqrt(problem.size()) / problem.leastNoise();
        return InverseRoot.times(
                        whitened.apply(exact), whitened.apply(cheap), error, z, tolerance(), problem.mostIterations())
                .orElseThrow(() -> new NumericalException("the square root did not converge in "
                        + problem.mostIterations() + " iterations; raise the rank or the noise"));
    }

    private Matrix withProducts(BiFunction<KernelOperator, KernelOperator, Matrix> work) {
        Problem problem = factorization.problem();
        KernelProduct product = factorization.plan().product();
        if (product == KernelProduct.MULTIPOLE) {
            KernelOperator fine = MultipolePcg.operator(
                    problem, tolerance() * problem.size() * MultipolePcg.definiteAccuracy(problem));
            return work.apply(fine, fine);
        }
        try (KernelOperator cheap = PcgSolver.faithfulOperator(problem, product)) {
            return work.apply(new TiledOperator(problem.k(), problem.workers()), cheap);
        }
    }

    private double tolerance() {
        return factorization.plan().refinement().orElseThrow();
    }
}
