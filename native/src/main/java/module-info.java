/** LAPACK behind one small checked interface. It serves the library alone. */
@SuppressWarnings("module") // The library is built later.
module org.covsketch.lapack {
    requires static transitive org.jspecify;

    exports org.covsketch.lapack to
            org.covsketch;
}
