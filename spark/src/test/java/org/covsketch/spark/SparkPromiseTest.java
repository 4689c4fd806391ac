package org.covsketch.spark;

import java.io.IOException;
import java.util.List;
import org.covsketch.testing.Signatures;
import org.junit.jupiter.api.Test;

class SparkPromiseTest {
    @Test
    void everyReleasedSignatureIsStillPublic() throws IOException, ClassNotFoundException {
        Signatures.assertKept("spark", List.of("org.covsketch.spark"));
    }
}
