package org.covsketch.lapack;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.Configuration;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Defines netlib's classes a second time. netlib binds its classes to one native library for good, and the host's copy
 * must stay free to choose its own.
 */
final class NetlibLoader extends ClassLoader {
    static final String BLAS = "dev.ludovic.netlib.blas", LAPACK = "dev.ludovic.netlib.lapack";

    private static final String CALLS = "org.covsketch.lapack.NetlibCalls";

    private final ClassLoader jars = SideJar.loaderOf(BLAS, LAPACK, "arpack.combined.all");

    NetlibLoader() {
        // The platform loader would not do as the parent: it hands out the classes of every module on the module path.
        super("covsketch-netlib", null);
    }

    /** Returns the instance of one of netlib's implementations. Its public factories would load the system's library, and log. */
    Object implementation(String name) throws ReflectiveOperationException {
        Method factory = loadClass(name).getDeclaredMethod("getInstance");
        factory.setAccessible(true);
        return factory.invoke(null);
    }

    /** Returns the {@link NetlibCalls} to two {@linkplain #implementation implementations}. */
    @SuppressWarnings("unchecked") // The class is ours, but this copy of it has no name here.
    ToIntBiFunction<String, Iterator<Object>> calls(Object blas, Object lapack) throws ReflectiveOperationException {
        Constructor<?> constructor = loadClass(CALLS).getDeclaredConstructor(Object.class, Object.class);
        constructor.setAccessible(true);
        return (ToIntBiFunction<String, Iterator<Object>>) constructor.newInstance(blas, lapack);
    }

    /** Returns the version of netlib's {@code blas} or {@code lapack} that the host's build settled on, if its jar tells. */
    Optional<String> version(String artifact) throws IOException {
        try (InputStream in =
                jars.getResourceAsStream("META-INF/maven/dev.ludovic.netlib/" + artifact + "/pom.properties")) {
            var properties = new Properties();
            if (in != null) {
                properties.load(in);
            }
            return Optional.ofNullable(properties.getProperty("version"));
        }
    }

    /** Passes this module's native access on to netlib's classes, before any is defined. That takes a module of their own. */
    @SuppressWarnings("restricted") // It grants no more than this module was granted.
    void shareNativeAccess() {
        String name = "org.covsketch.netlib";
        ModuleDescriptor descriptor = ModuleDescriptor.newOpenModule(name)
                .requires("java.logging")
                .packages(Set.of(BLAS, LAPACK))
                .build();
        ModuleLayer boot = ModuleLayer.boot();
        Configuration configuration =
                boot.configuration().resolve(new Only(descriptor), ModuleFinder.of(), Set.of(name));
        ModuleLayer.Controller controller = ModuleLayer.defineModules(configuration, List.of(boot), _ -> this);
        Module module = controller.layer().findModule(name).orElseThrow();
        controller.addReads(module, getUnnamedModule()).enableNativeAccess(module);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        String file = name.replace('.', '/') + ".class";
        try (InputStream in = jars.getResourceAsStream(file)) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = in.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /** netlib reads its JNI libraries as resources. */
    @Override
    protected @Nullable URL findResource(String name) {
        return jars.getResource(name);
    }

    /** Finds one module, whose classes this loader reads by itself. */
    private static final class Only extends ModuleReference implements ModuleFinder {
        Only(ModuleDescriptor descriptor) {
            super(descriptor, null);
        }

        @Override
        public Optional<ModuleReference> find(String name) {
            return name.equals(descriptor().name()) ? Optional.of(this) : Optional.empty();
        }

        @Override
        public Set<ModuleReference> findAll() {
            return Set.of(this);
        }

        @Override
        public ModuleReader open() {
            throw new UnsupportedOperationException();
        }
    }
}
