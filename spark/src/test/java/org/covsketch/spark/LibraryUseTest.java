package org.covsketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Spark runs on the class path, where nothing else enforces the library's exports. */
class LibraryUseTest {
    private static final String MODULE = "org.covsketch.spark";

    @Test
    void usesOnlyTheExportedApiAndOnePackageOfItsOwn() throws IOException {
        byte[] descriptor = Files.readAllBytes(Path.of("../lib/target/classes/module-info.class"));
        var exports = ModuleDescriptor.read(ByteBuffer.wrap(descriptor)).exports();
        assertThat(exports)
                .filteredOn(export -> export.targets().contains(MODULE))
                .hasSize(1);
        List<String> allowed = exports.stream()
                .filter(export -> !export.isQualified() || export.targets().contains(MODULE))
                .map(ModuleDescriptor.Exports::source)
                .toList();

        JavaClasses classes = new ClassFileImporter().importPath("target/classes");
        assertThat(classes.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .map(use -> use.getTargetClass().getPackageName())
                        .filter(name -> name.startsWith("org.covsketch") && !name.startsWith(MODULE))
                        .distinct())
                .isNotEmpty()
                .isSubsetOf(allowed);
    }
}
