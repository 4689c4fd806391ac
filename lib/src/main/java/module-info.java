/** Fast inversion of huge covariance matrices, and Gaussian-process regression on top of it. */
@SuppressWarnings("module") // The Spark module is built later.
module org.covsketch {
    requires static java.management;
    requires static jdk.incubator.vector;
    requires static jdk.management;
    requires static transitive org.jspecify;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.rng.api;
    requires org.apache.commons.rng.sampling;
    requires org.covsketch.lapack;

    exports org.covsketch;
    exports org.covsketch.distributed to
            org.covsketch.spark;
    exports org.covsketch.gp;
    exports org.covsketch.inverse;
    exports org.covsketch.kernel;
    exports org.covsketch.matrix;
    exports org.covsketch.mcmc;
    exports org.covsketch.transform;
}
