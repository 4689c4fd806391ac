package org.covsketch.lapack;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The reference BLAS and LAPACK as F2J translated them. They are called by name, since {@code jlink} refuses their jar. */
final class JavaRoutines implements Routines {
    private final ClassLoader loader = SideJar.loaderOf("arpack.combined.all");
    private final Map<Routine, Method> methods = new ConcurrentHashMap<>();

    JavaRoutines() {
        // The translated Fortran finds its machine constants on first use, and hangs if two threads do so at once.
        run(
                Routine.DSTEDC,
                0,
                'I',
                3,
                vector(4, 5, 6),
                vector(1, 2),
                Block.zeros(3, 3),
                vector(new double[32]),
                32,
                MemorySegment.ofArray(new int[32]),
                32);
    }

    @Override
    public int call(Routine routine, double flops, Object... arguments) {
        Method method = methods.computeIfAbsent(routine, this::find);
        List<Object> translated = new ArrayList<>();
        for (Object argument : arguments) {
            switch (argument) {
                case Character flag -> translated.add(flag.toString());
                case MemorySegment vector -> addArrayAndOffset(vector, translated);
                case Block block -> {
                    addArrayAndOffset(block.entries, translated);
                    translated.add(block.stride);
                }
                default -> translated.add(argument);
            }
        }
        try {
            if (!routine.hasInfo()) {
                method.invoke(null, translated.toArray());
                return 0;
            }
            Class<?> box = method.getParameterTypes()[translated.size()];
            Object info = box.getConstructor(int.class).newInstance(0);
            translated.add(info);
            method.invoke(null, translated.toArray());
            return box.getField("val").getInt(info);
        } catch (ReflectiveOperationException e) {
            if (e instanceof InvocationTargetException && e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException("a call to " + routine.fortranName() + " failed", e);
        }
    }

    @Override
    public boolean hasRecent() {
        return false;
    }

    @Override
    public Block allocate(int rows, int columns, Arena arena) {
        return Block.zeros(rows, columns);
    }

    private Method find(Routine routine) {
        String name = routine.fortranName();
        try {
            Class<?> type =
                    loader.loadClass("org.netlib." + (routine.isBlas() ? "blas.D" : "lapack.D") + name.substring(1));
            return Arrays.stream(type.getMethods())
                    .filter(method -> method.getName().equals(name))
                    .findFirst()
                    .orElseThrow();
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException(
                    "LAPACK in Java needs net.sourceforge.f2j:arpack_combined_all on the class path", e);
        }
    }

    private static void addArrayAndOffset(MemorySegment vector, List<Object> translated) {
        Object array = vector.heapBase().orElseThrow();
        translated.add(array);
        translated.add((int) (vector.address() / (array instanceof int[] ? Integer.BYTES : Double.BYTES)));
    }

    private static MemorySegment vector(double... entries) {
        return MemorySegment.ofArray(entries);
    }
}
