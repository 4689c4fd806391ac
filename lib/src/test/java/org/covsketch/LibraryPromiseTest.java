package org.covsketch;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.covsketch.testing.Signatures;
import org.junit.jupiter.api.Test;

class LibraryPromiseTest {
    @Test
    void everyReleasedSignatureIsStillExported() throws IOException, ClassNotFoundException {
        byte[] module = Files.readAllBytes(Path.of("target/classes/module-info.class"));
        Signatures.assertKept(
                "library",
                ModuleDescriptor.read(ByteBuffer.wrap(module)).exports().stream()
                        .filter(export -> !export.isQualified())
                        .map(ModuleDescriptor.Exports::source)
                        .toList());
    }
}
