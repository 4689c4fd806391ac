package org.covsketch.lapack;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToIntBiFunction;

/** The routines that dev.ludovic.netlib offers, in native code or in Java. They take arrays on the heap. */
final class NetlibRoutines implements Routines {
    private final ToIntBiFunction<String, Iterator<Object>> calls;

    NetlibRoutines(ToIntBiFunction<String, Iterator<Object>> calls) {
        this.calls = calls;
    }

    /** Returns netlib's reference BLAS and LAPACK in Java. */
    static NetlibRoutines inJava() {
        try {
            var loader = new NetlibLoader();
            var routines = new NetlibRoutines(loader.calls(
                    loader.implementation(NetlibLoader.BLAS + ".F2jBLAS"),
                    loader.implementation(NetlibLoader.LAPACK + ".F2jLAPACK")));
            routines.findMachineConstants();
            return routines;
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new IllegalArgumentException(
                    "LAPACK in Java needs dev.ludovic.netlib:blas, :lapack and their dependency on the class path", e);
        }
    }

    /** Returns whether netlib takes this call as it stands, with no copy. */
    static boolean takes(Routine routine, Object... arguments) {
        for (Object argument : arguments) {
            if ((argument instanceof MemorySegment vector && vector.isNative())
                    || (argument instanceof Block block && (block.entries.isNative() || rejects(routine, block)))) {
                return false;
            }
        }
        return !routine.isRecent();
    }

    @Override
    public int call(Routine routine, double flops, Object... arguments) {
        List<Object> flat = new ArrayList<>(20);
        List<Runnable> copiesBack = new ArrayList<>();
        for (Object argument : arguments) {
            switch (argument) {
                case Character flag -> flat.add(flag.toString());
                case MemorySegment vector -> addArrayAndOffset(vector, flat);
                case Block block -> {
                    Block passed = rejects(routine, block)
                            ? block.copiedTo(Block.zeros(block.rows, block.columns), copiesBack)
                            : block;
                    addArrayAndOffset(passed.entries, flat);
                    flat.add(passed.stride);
                }
                default -> flat.add(argument);
            }
        }
        int info = calls.applyAsInt(routine.fortranName(), flat.iterator());
        copiesBack.forEach(Runnable::run);
        return info;
    }

    @Override
    public boolean hasRecent() {
        return false;
    }

    @Override
    public Block allocate(int rows, int columns, Arena arena) {
        return Block.zeros(rows, columns);
    }

    /** netlib's checks, where it has any, want a whole stride after the start of a block's last column. */
    private static boolean rejects(Routine routine, Block block) {
        return (routine.isBlas() || routine == Routine.DGEQRF)
                && block.position(0, block.columns) > block.entries.byteSize();
    }

    private static void addArrayAndOffset(MemorySegment vector, List<Object> flat) {
        Object array = vector.heapBase().orElseThrow();
        flat.add(array);
        flat.add((int) (vector.address() / (array instanceof int[] ? Integer.BYTES : Double.BYTES)));
    }

    /** The translated Fortran finds them on first use, and hangs if two threads do so at once. */
    private void findMachineConstants() {
        MemorySegment diagonal = MemorySegment.ofArray(new double[] {4, 5, 6});
        MemorySegment offDiagonal = MemorySegment.ofArray(new double[] {1, 2});
        MemorySegment work = MemorySegment.ofArray(new double[32]), indices = MemorySegment.ofArray(new int[32]);
        run(Routine.DSTEDC, 0, 'I', 3, diagonal, offDiagonal, Block.zeros(3, 3), work, 32, indices, 32);
    }
}
