/** LAPACK behind one small checked interface. It serves the library alone. */
@SuppressWarnings({"module", "requires-automatic"}) // The library is built later, and netlib has no descriptors.
module org.covsketch.lapack {
    // Only a class loader of our own reads these three, so a program that jlink makes need not resolve them.
    requires static arpack.combined.all;
    requires static dev.ludovic.netlib.blas;
    requires static dev.ludovic.netlib.lapack;
    requires static java.management;
    requires static transitive org.jspecify;

    exports org.covsketch.lapack to
            org.covsketch;
}
