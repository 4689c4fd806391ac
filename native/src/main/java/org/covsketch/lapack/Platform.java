package org.covsketch.lapack;

import java.lang.foreign.Linker;
import java.util.List;
import java.util.Locale;

/**
 * What native libraries are called on one operating system and processor.
 *
 * @param classifier that of bytedeco's jar
 * @param runtimes the libraries in that jar that OpenBLAS may need, each after those that it needs itself
 * @param openBlas the file of OpenBLAS in that jar
 * @param systemLapack the system's library that netlib takes by default, which holds the BLAS too or depends on it
 */
record Platform(String classifier, List<String> runtimes, String openBlas, String systemLapack) {
    static Platform current() {
        return of(System.getProperty("os.name"), System.getProperty("os.arch"));
    }

    static Platform of(String system, String architecture) {
        String processor = switch (architecture) {
            case "amd64" -> "x86_64";
            case "aarch64" -> "arm64";
            default -> architecture;
        };
        if (system.startsWith("Mac")) {
            return new Platform(
                    "macosx-" + processor,
                    List.of("libgcc_s.1.1.dylib", "libquadmath.0.dylib", "libgfortran.5.dylib"),
                    "libopenblas.0.dylib",
                    "/System/Library/Frameworks/Accelerate.framework/Accelerate");
        }
        if (system.startsWith("Windows")) {
            return new Platform("windows-" + processor, List.of(), "libopenblas.dll", "libopenblas.dll");
        }
        // The jar's libgcc_s alone needs a function of glibc 2.35. Without that, the system's libgcc_s has to serve.
        List<String> runtimes =
                Linker.nativeLinker().defaultLookup().find("_dl_find_object").isPresent()
                        ? List.of("libgcc_s.so.1", "libquadmath.so.0", "libgfortran.so.5")
                        : List.of("libquadmath.so.0", "libgfortran.so.5");
        String name = system.toLowerCase(Locale.ROOT);
        return new Platform(name + "-" + processor, runtimes, "libopenblas.so.0", "liblapack.so.3");
    }

    boolean isLinux() {
        return classifier.startsWith("linux");
    }
}
