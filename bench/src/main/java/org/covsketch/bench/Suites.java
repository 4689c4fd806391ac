package org.covsketch.bench;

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
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.Suite;
import org.covsketch.bench.regression.AccuracySuite;
import org.covsketch.bench.regression.FamiliesSuite;
import org.covsketch.bench.regression.ForecastSuite;
import org.covsketch.bench.regression.LearningSuite;
import org.covsketch.bench.regression.NystromSuite;
import org.covsketch.bench.regression.PosteriorSuite;
import org.covsketch.bench.regression.ReuseSuite;
import org.covsketch.bench.regression.SarcosSuite;
import org.covsketch.bench.regression.StructureSuite;
import org.covsketch.bench.tasks.AbaloneSuite;
import org.covsketch.bench.tasks.EigenGpSuite;
import org.covsketch.bench.tasks.InversionSuite;
import org.covsketch.bench.tasks.MultipoleSuite;
import org.covsketch.bench.tasks.PaperTablesSuite;
import org.covsketch.bench.tasks.ReadingSuite;
import org.covsketch.bench.tasks.RealSolveSuite;
import org.covsketch.bench.tasks.ResidualSuite;
import org.covsketch.bench.tasks.SamplingSuite;
import org.covsketch.bench.tasks.ScalingSuite;
import org.covsketch.bench.tasks.ServingSuite;
import org.covsketch.bench.tasks.UpdateSuite;

/** Every suite, in the order of the results. */
final class Suites {
    /** What a quick run covers when it is given no pattern. */
    static final List<Suite> BUILDING_BLOCKS = List.of(
            new Suite(
                    "hadamard",
                    "The Walsh–Hadamard transform against release 0.1.0 and a scalar loop",
                    Suite.inRounds(TransformSuite::hadamard)),
            new Suite(
                    "transforms",
                    "Cosine and Hartley transforms against FFTW and JTransforms",
                    Suite.inRounds(TransformSuite::batched)),
            new Suite(
                    "products",
                    "Matrix products (gemm) and Gram matrices against OpenBLAS",
                    Suite.inRounds(ProductSuite::run)),
            new Suite("java-products", "A matrix product against EJML and netlib's Java code", ProductSuite::inJava),
            new Suite("kernels", "K·v without storing K against a scalar loop", Suite.inRounds(KernelSuite::run)),
            new Suite(
                    "tsqr",
                    "The QR factorisation of a tall matrix against LAPACK's routines",
                    Suite.inRounds(TsqrSuite::run)),
            new Suite("sketches", "Structured KΩ and the whole factorisation against a Gaussian Ω", SketchSuite::run),
            new Suite("allocation", "What the hot loops allocate, by the GC profiler", AllocationSuite::run));

    private static final List<Suite> WHOLE_TASKS = List.of(
            new Suite("papers", "The papers' tables of errors, ranks and condition numbers", PaperTablesSuite::run),
            new Suite(
                    "solves",
                    "Exact solves on California, CASP and SARCOS against OpenBLAS's Cholesky",
                    RealData.orSkip(RealSolveSuite::run)),
            new Suite(
                    "invert",
                    "The whole invert command on 30,000 points against OpenBLAS's Cholesky",
                    InversionSuite::solve),
            new Suite(
                    "methods",
                    "Error against time for every method, and time against n for every sketch",
                    InversionSuite::methods),
            new Suite(
                    "residuals",
                    "The residuals none, diagonal, sdd and neighbors beside exact",
                    RealData.orSkip(ResidualSuite::run)),
            new Suite(
                    "evidence",
                    "One evaluation of EigenGP against its matrix products",
                    Suite.inRounds(EigenGpSuite::evaluation)),
            new Suite(
                    "eigengp",
                    "EigenGP's error against rank and time, beside rpcholesky",
                    RealData.orSkip(EigenGpSuite::accuracy)),
            new Suite("sparse", "The speed of sdd against exact, and the scaling of neighbors", ScalingSuite::sparse),
            new Suite(
                    "millions",
                    "Streamed fits of a million rows and more, and the default fit of a million",
                    ScalingSuite::millions),
            new Suite("serving", "The latency and allocation of one row, for each kind of model", ServingSuite::run),
            new Suite(
                    "multipole",
                    "Exact solves and fits of maps and series, up to four million rows",
                    MultipoleSuite::run),
            new Suite("reading", "Reading a large CSV file against pandas", ReadingSuite::run),
            new Suite(
                    "sampling",
                    "The cost of a Gibbs iteration, and effective draws against dense Metropolis",
                    SamplingSuite::speed),
            new Suite(
                    "posterior",
                    "The default posterior's error, coverage, mixing and time against the default fit",
                    RealData.orSkip(PosteriorSuite::run)),
            new Suite(
                    "sampling-data",
                    "The Gibbs sampler on abalone, SARCOS and the SDSS galaxies",
                    RealData.orSkip(SamplingSuite::realData)),
            new Suite(
                    "sampling-abalone",
                    "The abalone experiment of Banerjee, Dunson and Tokdar",
                    RealData.orSkip(AbaloneSuite::run)),
            new Suite("spark", "A million rows on a Spark cluster, also with an executor lost", ClusterSuite::run),
            new Suite(
                    "spark-neighbors",
                    "Neighbours on a Spark cluster: accuracy beside one machine, and growth with the rows",
                    RealData.orSkip(ClusterNeighborsSuite::run)));

    private static final List<Suite> REGRESSION = List.of(
            new Suite(
                    "accuracy",
                    "The default fit's error, coverage and time on eight real data sets",
                    RealData.orSkip(AccuracySuite::run)),
            new Suite(
                    "structure",
                    "The default fit of a turned map, and of many categories",
                    RealData.orSkip(StructureSuite::turnsAndCategories)),
            new Suite(
                    "optimum",
                    "How near the default comes to the exact likelihood's optimum",
                    RealData.orSkip(StructureSuite::optimum)),
            new Suite(
                    "families",
                    "Classes, counts and heavy tails on real data, beside gradient boosting",
                    RealData.orSkip(FamiliesSuite::run)),
            new Suite(
                    "classifier",
                    "Two classes of 4,000 rows against scikit-learn's Gaussian-process classifier",
                    RealData.orSkip(FamiliesSuite::classifier)),
            new Suite(
                    "reuse",
                    "Several targets, joint draws and leave-one-out against a plain fit",
                    RealData.orSkip(ReuseSuite::run)),
            new Suite(
                    "updates",
                    "Adding rows against a refit, and the latency of an update and a gradient",
                    RealData.orSkip(UpdateSuite::run)),
            new Suite(
                    "abalone",
                    "The whole default fit against scikit-learn's and Smile's exact fits",
                    RealData.orSkip(LearningSuite::abalone)),
            new Suite(
                    "snelson",
                    "The whole fit of 200 rows against scikit-learn's script",
                    RealData.orSkip(LearningSuite::snelson)),
            new Suite(
                    "nystrom",
                    "A fit of CASP at rank 1000 against scikit-learn and Smile",
                    RealData.orSkip(NystromSuite::run)),
            new Suite(
                    "sarcos",
                    "The whole fit of 40,036 rows against one dense Cholesky",
                    RealData.orSkip(SarcosSuite::run)),
            new Suite(
                    "forecasts",
                    "Default forecasts of CO₂ and of hourly series, and Argo on the sphere",
                    RealData.orSkip(ForecastSuite::run)));

    static final List<Suite> ALL = Stream.of(BUILDING_BLOCKS, WHOLE_TASKS, REGRESSION)
            .flatMap(List::stream)
            .toList();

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
