package org.covsketch;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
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
            "krylov",
            "lowrank",
            "residual",
            "inverse",
            "optimize",
            "gp",
            "mcmc",
            "distributed");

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
    void thePartsOfARegressionUseOnlyThoseBeforeThem() {
        List<String> parts = Stream.of("likelihood", "series", "internal", "family", "learn", "eigen", "file")
                .map(name -> "org.covsketch.gp." + name)
                .toList();
        for (int p = 1; p < parts.size(); p++) {
            noClasses()
                    .that()
                    .resideInAPackage(parts.get(p - 1))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(parts.subList(p, parts.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void theLowestLayersDoNotKnowTheOptions() {
        noClasses()
                .that()
                .resideInAnyPackage("..simd", "..support")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Options.class)
                .check(CLASSES);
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

    /** An interface and the implementations that it makes or permits count as one class, as do nested classes. */
    @Test
    void noClassDependsOnItselfThroughOthers() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return SliceIdentifier.of(family(type).getName());
                    }

                    @Override
                    public String getDescription() {
                        return "classes";
                    }
                })
                .should()
                .beFreeOfCycles()
                // The released factories, such as Kernel.parse, have to reach the code that builds kernels.
                .ignoreDependency(equivalentTo(Kernel.class), alwaysTrue())
                .check(CLASSES);
    }

    @Test
    void everyClassInTheRepositoryHasItsOwnName() throws IOException {
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            List<String> names = new ArrayList<>();
            for (Path sources : modules.map(module -> module.resolve("src"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(sources)) {
                    files.map(file -> file.getFileName().toString())
                            .filter(name -> name.matches("[A-Z]\\w*\\.java"))
                            .forEach(names::add);
                }
            }
            assertThat(names).contains("Main.java", "Matrix.java").doesNotHaveDuplicates();
        }
    }

    private static JavaClass family(JavaClass type) {
        if (type.getEnclosingClass().isPresent()) {
            return family(type.getEnclosingClass().get());
        }
        return Stream.concat(type.getRawSuperclass().stream(), type.getRawInterfaces().stream())
                .filter(parent ->
                        parent.getPackageName().startsWith("org.covsketch") && !parent.isEquivalentTo(Kernel.class))
                .filter(parent -> parent.reflect().isSealed()
                        || parent.getMethods().stream()
                                .anyMatch(method -> method.getModifiers().contains(JavaModifier.STATIC)
                                        && method.getRawReturnType().equals(parent))
                        || parent.getFields().stream()
                                .anyMatch(field -> field.getRawType().equals(parent)))
                .findFirst()
                .map(ArchitectureTest::family)
                .orElse(type);
    }

    private static int level(JavaClass type) {
        String[] parts = type.getPackageName().split("\\.", -1);
        return ORDER.indexOf(parts.length == 2 ? "support" : parts[2]);
    }
}
