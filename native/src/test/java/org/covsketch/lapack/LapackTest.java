package org.covsketch.lapack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class LapackTest {
    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void theBundledLibraryLoads() {
        assertThat(Lapack.whyJava()).isEmpty();
        assertThat(Lapack.openBlas().orElseThrow().core()).isNotBlank();
    }

    @Test
    void wrongSizesNeverReachNativeCode() {
        assertThatIllegalArgumentException().isThrownBy(() -> new Block(new double[8], 0, 3, 3, 3));
        assertThatIllegalArgumentException().isThrownBy(() -> new Block(new double[9], 0, 3, 3, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> Lapack.cholesky(Block.zeros(3, 2)));
        assertThatIllegalArgumentException().isThrownBy(() -> Lapack.eigen(Block.zeros(2, 3)));
        assertThatIllegalArgumentException().isThrownBy(() -> Reflectors.factor(Block.zeros(2, 3)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Lapack.solveTriangular(Block.zeros(3, 3), true, false, Block.zeros(2, 3)));
    }

    @Test
    void choleskyNamesTheFirstBadPivot() {
        assertThat(Lapack.cholesky(new Block(new double[] {4, 2, 0, 5}, 0, 2, 2, 2)))
                .isEqualTo(2);
        assertThat(Lapack.cholesky(new Block(new double[] {1, 2, 0, 1}, 0, 2, 2, 2)))
                .isEqualTo(1);
    }

    @Test
    void solvesInABlockThatEndsItsArray() {
        double[] b = {9, 2, 7};
        Lapack.solveTriangular(new Block(new double[] {2, 1, 0, 3}, 0, 2, 2, 2), true, false, new Block(b, 1, 2, 1, 3));
        assertThat(b).containsExactly(new double[] {9, 1, 2}, within(1e-15));
    }
}
