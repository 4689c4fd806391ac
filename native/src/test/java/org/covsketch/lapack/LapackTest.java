package org.covsketch.lapack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LapackTest {
    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void theBindingIsTheOneThatThisRunAskedFor() {
        boolean inJava = "java".equals(System.getProperty("covsketch.lapack"));
        assertThat(Lapack.whyJava().isPresent()).isEqualTo(inJava);
        assertThat(Lapack.whyPanama().isPresent()).isEqualTo("panama".equals(System.getProperty("covsketch.binding")));
        assertThat(Lapack.openBlas()
                        .map(OpenBlas::core)
                        .filter(core -> !core.isBlank())
                        .isEmpty())
                .isEqualTo(inJava);
    }

    @ParameterizedTest
    @CsvSource({
        "25, true",
        "25.0.1+8, true",
        "25.0.2+10-LTS, true",
        "25.0.3+9-LTS, false",
        "25.0.10, false",
        "26, false"
    })
    void jniIsAvoidedWhereG1MovesPinnedArrays(String jdk, boolean affected) {
        assertThat(NetlibJni.movesPinnedArrays(Runtime.Version.parse(jdk))).isEqualTo(affected);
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

    @Test
    void factorsABlockThatEndsItsArray() {
        double[] a = {9, 3, 4, 9, 0, 5};
        var _ = Reflectors.factor(new Block(a, 1, 2, 2, 3));
        assertThat(new double[] {a[0], a[3], Math.abs(a[1]), Math.abs(a[4]), Math.abs(a[5])})
                .containsExactly(new double[] {9, 9, 5, 4, 3}, within(1e-14));
    }
}
