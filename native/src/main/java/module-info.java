/** LAPACK behind one small checked interface. It serves the library alone. */
@SuppressWarnings({"requires-automatic", "module"}) // netlib has no descriptors, and the library is built later.
module org.covsketch.lapack {
    requires static transitive org.jspecify;
    requires arpack.combined.all;
    requires dev.ludovic.netlib.blas;
    requires dev.ludovic.netlib.lapack;
    requires java.logging;

    exports org.covsketch.lapack to
            org.covsketch;
}
