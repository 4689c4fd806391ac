package org.covsketch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each package, with those inside it, may use only the ones before it. The root goes with support. */
    private static final List<String> ORDER = List.of(
            "lapack",
            "simd",
            "support",
            "execution",
            "matrix",
            "transform",
            "kernel",
            "geometry",
            "operator",
            "lowrank",
            "inverse",
            "optimize",
            "gp",
            "mcmc");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.covsketch");

    @Test
    void packagesUseOnlyThoseBeforeThem() {
        assertThat(CLASSES).isNotEmpty();
        for (JavaClass type : CLASSES) {
            assertThat(level(type)).as(type.getName()).isNotNegative();
            assertThat(type.getDirectDependenciesFromSelf())
                    .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("org.covsketch"))
                    .allMatch(use -> level(use.getTargetClass()) <= level(type));
        }
    }

    @Test
    void onlyTheHotLoopsTouchTheVectorApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.covsketch.simd")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(CLASSES);
    }

    private static int level(JavaClass type) {
        String[] parts = type.getPackageName().split("\\.", -1);
        return ORDER.indexOf(parts.length == 2 ? "support" : parts[2].replace("residual", "inverse"));
    }
}
