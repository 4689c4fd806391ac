package org.covsketch.lapack;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Iterator;
import java.util.function.ToIntBiFunction;
import org.netlib.util.intW;

/**
 * The calls to netlib. {@link NetlibLoader} defines this class beside its own copy of netlib, so it can share only the
 * JDK's types with the rest of this package.
 */
final class NetlibCalls implements ToIntBiFunction<String, Iterator<Object>> {
    private final BLAS blas;
    private final LAPACK lapack;

    NetlibCalls(Object blas, Object lapack) {
        this.blas = (BLAS) blas;
        this.lapack = (LAPACK) lapack;
    }

    /** Calls the routine of this name with netlib's arguments before {@code info}, and returns that. */
    @Override
    public int applyAsInt(String routine, Iterator<Object> arguments) {
        var a = new Arguments(arguments);
        var info = new intW(0);
        // spotless:off
        switch (routine) {
            case "dgeqrf" -> lapack.dgeqrf(a.n(), a.n(), a.x(), a.n(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n(), info);
            case "dlarfb" -> lapack.dlarfb(a.flag(), a.flag(), a.flag(), a.flag(), a.n(), a.n(), a.n(),
                    a.x(), a.n(), a.n(), a.x(), a.n(), a.n(), a.x(), a.n(), a.n(), a.x(), a.n(), a.n());
            case "dlarft" -> lapack.dlarft(a.flag(), a.flag(), a.n(), a.n(),
                    a.x(), a.n(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n());
            case "dlatrd" -> lapack.dlatrd(a.flag(), a.n(), a.n(),
                    a.x(), a.n(), a.n(), a.x(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n());
            case "dlauum" -> lapack.dlauum(a.flag(), a.n(), a.x(), a.n(), a.n(), info);
            case "dormqr" -> lapack.dormqr(a.flag(), a.flag(), a.n(), a.n(), a.n(),
                    a.x(), a.n(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n(), a.x(), a.n(), a.n(), info);
            case "dpotrf" -> lapack.dpotrf(a.flag(), a.n(), a.x(), a.n(), a.n(), info);
            case "dstedc" -> lapack.dstedc(a.flag(), a.n(),
                    a.x(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n(), a.x(), a.n(), a.n(), a.ints(), a.n(), a.n(), info);
            case "dsyevd" -> lapack.dsyevd(a.flag(), a.flag(), a.n(),
                    a.x(), a.n(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n(), a.ints(), a.n(), a.n(), info);
            case "dsyr2k" -> blas.dsyr2k(a.flag(), a.flag(), a.n(), a.n(),
                    a.scalar(), a.x(), a.n(), a.n(), a.x(), a.n(), a.n(), a.scalar(), a.x(), a.n(), a.n());
            case "dsytrd" -> lapack.dsytrd(a.flag(), a.n(),
                    a.x(), a.n(), a.n(), a.x(), a.n(), a.x(), a.n(), a.x(), a.n(), a.x(), a.n(), a.n(), info);
            case "dtrsm" -> blas.dtrsm(a.flag(), a.flag(), a.flag(), a.flag(), a.n(), a.n(),
                    a.scalar(), a.x(), a.n(), a.n(), a.x(), a.n(), a.n());
            case "dtrtri" -> lapack.dtrtri(a.flag(), a.flag(), a.n(), a.x(), a.n(), a.n(), info);
            default -> throw new IllegalArgumentException("netlib has no ".concat(routine));
        }
        // spotless:on
        return info.val;
    }

    /** Hands out the arguments in turn. An {@code n} is a size, an offset or a leading dimension. */
    private record Arguments(Iterator<Object> rest) {
        String flag() {
            return (String) rest.next();
        }

        int n() {
            return (Integer) rest.next();
        }

        double scalar() {
            return (Double) rest.next();
        }

        double[] x() {
            return (double[]) rest.next();
        }

        int[] ints() {
            return (int[]) rest.next();
        }
    }
}
