package org.covsketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.covsketch.spark.LocalSpark.CONTEXT;

import java.util.List;
import org.junit.jupiter.api.Test;

class TreeTest {
    @Test
    void mergesInAFixedShapeAndOrder() {
        List<String> letters = List.of("abcdefghijklmnopq".split("", 17));
        String shape = TreeReduction.reduce(CONTEXT.parallelize(letters, letters.size()), (a, b) -> "(" + a + b + ")");
        assertThat(shape).isEqualTo("(((((((((ab)c)d)e)f)g)h)(((((((ij)k)l)m)n)o)p))q)");
    }
}
