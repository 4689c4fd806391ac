package org.covsketch.bench;

import static org.covsketch.bench.harness.RealData.orSkip;
import static org.covsketch.bench.harness.Suite.inRounds;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.covsketch.bench.blocks.AllocationSuite;
import org.covsketch.bench.blocks.KernelSuite;
import org.covsketch.bench.blocks.ProductSuite;
import org.covsketch.bench.blocks.SketchSuite;
import org.covsketch.bench.blocks.TransformSuite;
import org.covsketch.bench.blocks.TsqrSuite;
import org.covsketch.bench.cluster.ClusterNeighborsSuite;
import org.covsketch.bench.cluster.ClusterSuite;
import org.covsketch.bench.harness.Suite;
import org.covsketch.bench.regression.AccuracySuite;
import org.covsketch.bench.regression.FamiliesSuite;
import org.covsketch.bench.regression.FitSuite;
import org.covsketch.bench.regression.NystromSuite;
import org.covsketch.bench.regression.PosteriorSuite;
import org.covsketch.bench.regression.ReuseSuite;
import org.covsketch.bench.tasks.AbaloneSuite;
import org.covsketch.bench.tasks.CallsSuite;
import org.covsketch.bench.tasks.EigenGpSuite;
import org.covsketch.bench.tasks.FirstCallSuite;
import org.covsketch.bench.tasks.MethodsSuite;
import org.covsketch.bench.tasks.MultipoleSuite;
import org.covsketch.bench.tasks.PaperTablesSuite;
import org.covsketch.bench.tasks.ReadingSuite;
import org.covsketch.bench.tasks.ResidualSuite;
import org.covsketch.bench.tasks.SamplingSuite;
import org.covsketch.bench.tasks.ScalingSuite;
import org.covsketch.bench.tasks.ServingSuite;
import org.covsketch.bench.tasks.SolveSuite;
import org.covsketch.bench.tasks.UpdateSuite;

/** Every suite, in the order of the results. */
final class Suites {
    /** What a quick run covers when it is given no pattern. */
    static final List<Suite> BUILDING_BLOCKS = List.of(
            new Suite(
                    "hadamard",
                    "The Walsh–Hadamard transform against release 0.1.0 and a scalar loop",
                    inRounds(TransformSuite::hadamard)),
            new Suite(
                            "transforms",
                            "Cosine and Hartley transforms against FFTW and JTransforms",
                            inRounds(TransformSuite::rest))
                    .withHeadline(inRounds(TransformSuite::headline)),
            new Suite(
                            "products",
                            "Matrix products (gemm) and Gram matrices against OpenBLAS, EJML and netlib",
                            inRounds(ProductSuite::rest),
                            ProductSuite::inJava)
                    .withHeadline(inRounds(ProductSuite::headline)),
            new Suite("kernels", "K·v without storing K against a scalar loop", KernelSuite::run),
            new Suite("tsqr", "The QR factorisation of a tall matrix against LAPACK's routines", TsqrSuite::rest)
                    .withHeadline(inRounds(TsqrSuite::headline)),
            new Suite("sketches", "Structured KΩ and the whole factorisation against a Gaussian Ω", SketchSuite::run),
            new Suite("allocation", "What the hot loops allocate, by the GC profiler", AllocationSuite::run));

    private static final List<Suite> MAIN_JOB = List.of(
            new Suite(
                            "solves",
                            "Exact solves that invert real tables, against OpenBLAS's Cholesky, GPyTorch and the release",
                            orSkip(SolveSuite::rest))
                    .withHeadline(orSkip(SolveSuite::headline)),
            new Suite(
                            "calls",
                            "A generated kernel matrix, factor models, operators, noise paths, eigenpairs, the SVD and least squares against NumPy, SciPy, scikit-learn and LAPACK",
                            CallsSuite::run)
                    .withHeadline(SolveSuite::generated),
            new Suite("first-call", "The first solve and fit in a plain JVM, and warm ones", FirstCallSuite::rest)
                    .withHeadline(FirstCallSuite::headline),
            new Suite(
                            "fits",
                            "Fits of Snelson, abalone and CASP (Nystrom) against scikit-learn and Smile, and reading against pandas",
                            orSkip(FitSuite::smile),
                            orSkip(NystromSuite::run),
                            ReadingSuite::run)
                    .withHeadline(orSkip(FitSuite::headline)));

    private static final List<Suite> THE_REST = List.of(
            new Suite(
                    "accuracy",
                    "The default fit's error, coverage and time on twelve real tables and a map",
                    orSkip(AccuracySuite::run),
                    orSkip(AccuracySuite::maps)),
            new Suite(
                    "millions",
                    "Multipole solves, default fits and streamed fits of a million rows",
                    MultipoleSuite::run,
                    ScalingSuite::run),
            new Suite(
                    "papers",
                    "The papers' tables of errors, ranks and condition numbers, and their sampling of abalone",
                    PaperTablesSuite::run,
                    orSkip(AbaloneSuite::run)),
            new Suite(
                    "methods",
                    "Error against time for every method, and time against n for every sketch",
                    MethodsSuite::run),
            new Suite(
                    "residuals",
                    "The residuals none, diagonal, sdd and neighbors beside exact",
                    orSkip(ResidualSuite::run)),
            new Suite(
                    "eigengp",
                    "The cost of EigenGP's evidence, and its error against rank and time",
                    EigenGpSuite::evaluation,
                    orSkip(EigenGpSuite::accuracy)),
            new Suite(
                    "sampling",
                    "Gibbs against dense Metropolis, and the default posterior against the default fit",
                    SamplingSuite::run,
                    orSkip(PosteriorSuite::run)),
            new Suite(
                    "families",
                    "Classes, counts and outliers beside the release, gradient boosting and scikit-learn's classifier",
                    orSkip(FamiliesSuite::run),
                    orSkip(FamiliesSuite::classifier)),
            new Suite("serving", "The latency and allocation of one row, for each kind of model", ServingSuite::run),
            new Suite(
                    "reuse",
                    "Updates, several targets, joint draws and leave-one-out against a plain fit",
                    orSkip(ReuseSuite::run),
                    orSkip(UpdateSuite::run)),
            new Suite(
                    "spark",
                    "Fits on a Spark cluster: with an executor lost, and with neighbours",
                    ClusterSuite::run,
                    orSkip(ClusterNeighborsSuite::run)));

    static final List<Suite> ALL =
            Stream.of(MAIN_JOB, BUILDING_BLOCKS, THE_REST).flatMap(List::stream).toList();

    private Suites() {}

    /** Returns the suite of that name, or else those whose names match, or else those whose descriptions do. */
    static List<Suite> matching(String regex) {
        Pattern pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        return Stream.of(
                        ALL.stream().filter(suite -> suite.name().equals(regex)),
                        ALL.stream()
                                .filter(suite -> pattern.matcher(suite.name()).find()),
                        ALL.stream()
                                .filter(suite ->
                                        pattern.matcher(suite.description()).find()))
                .map(Stream::toList)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no suite matches " + regex + "; --list shows them"));
    }
}
