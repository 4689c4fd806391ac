package org.covsketch.cli;

/**
 * Where {@code bin/covsketch} starts. It loads the Vector API's module as the JDK loads its own late modules, because
 * {@code --add-modules} would print a warning on every run.
 */
public final class Start {
    private Start() {}

    public static void main(String[] arguments) {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException _) {
            // The runtime lacks the module, or the method. The library then takes the scalar loops, and says why.
        }
        Main.main(arguments);
    }
}
