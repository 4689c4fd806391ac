package org.covsketch.lapack;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fortran routines called through Panama. A short call works on the heap's arrays, and a long one on copies of them. */
final class PanamaRoutines implements Routines {
    private final Map<Routine, MemorySegment> functions = new EnumMap<>(Routine.class);

    /** Throws {@link IllegalArgumentException} if the libraries lack a routine that nothing can stand in for. */
    PanamaRoutines(SymbolLookup blas, SymbolLookup lapack) {
        for (Routine routine : Routine.values()) {
            Optional<MemorySegment> function = (routine.isBlas() ? blas : lapack).find(routine.fortranName() + "_");
            if (function.isPresent()) {
                functions.put(routine, function.get());
            } else if (!routine.isRecent()) {
                throw new IllegalArgumentException("the library has no " + routine.fortranName());
            }
        }
    }

    @Override
    public int call(Routine routine, double flops, Object... arguments) {
        MemorySegment function = functions.get(routine);
        if (function == null) {
            throw new IllegalStateException("the library has no " + routine.fortranName());
        }
        if (flops <= MOST_PINNED_FLOPS) {
            var frame = new Frame(routine, arguments, null);
            Downcall.pinning(function, frame.pointers);
            return frame.finish();
        }
        try (Arena arena = Arena.ofConfined()) {
            var frame = new Frame(routine, arguments, arena);
            Downcall.offHeap(function, frame.pointers);
            return frame.finish();
        }
    }

    @Override
    public boolean hasRecent() {
        return functions.size() == Routine.values().length;
    }

    @Override
    public Block allocate(int rows, int columns, Arena arena) {
        return Block.offHeap(rows, columns, arena);
    }

    /** The arguments of one call as Fortran takes them: a pointer to each, and then the length of each string. */
    private static final class Frame {
        final List<MemorySegment> pointers = new ArrayList<>(20);
        private final List<Runnable> copiesBack = new ArrayList<>();
        private final int[] info = {0};

        /** Where whatever lies on the heap is copied to; null to leave it there. */
        private final @Nullable Arena arena;

        Frame(Routine routine, Object[] arguments, @Nullable Arena arena) {
            this.arena = arena;
            int strings = 0;
            for (Object argument : arguments) {
                switch (argument) {
                    case Character flag -> {
                        add(MemorySegment.ofArray(new byte[] {(byte) flag.charValue()}));
                        strings++;
                    }
                    case Integer value -> add(MemorySegment.ofArray(new int[] {value}));
                    case Double value -> add(MemorySegment.ofArray(new double[] {value}));
                    case MemorySegment vector -> add(vector);
                    case Block block -> add(block);
                    default -> throw new IllegalArgumentException("cannot pass " + argument + " to " + routine);
                }
            }
            if (routine.hasInfo()) {
                add(MemorySegment.ofArray(info));
            }
            for (int i = 0; i < strings; i++) {
                pointers.add(Downcall.integer(1));
            }
        }

        /** Brings the results back to the heap, and returns {@code info}. */
        int finish() {
            copiesBack.forEach(Runnable::run);
            return info[0];
        }

        private void add(MemorySegment vector) {
            if (arena == null || vector.isNative()) {
                pointers.add(vector);
                return;
            }
            MemorySegment copy = arena.allocate(vector.byteSize(), Double.BYTES).copyFrom(vector);
            copiesBack.add(() -> vector.copyFrom(copy));
            pointers.add(copy);
        }

        private void add(Block block) {
            if (arena == null || block.entries.isNative()) {
                pointers.add(block.entries);
                add(MemorySegment.ofArray(new int[] {block.stride}));
                return;
            }
            add(block.copiedTo(Block.offHeap(block.rows, block.columns, arena), copiesBack));
        }
    }
}
