package io.github.hessketch.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "io.github.hessketch";
  private static final JavaClasses PRODUCT = importProduct();

  private static JavaClasses importProduct() {
    // The rules need only the names of other people's classes, and reading them is slow.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(location -> !location.contains("/test-classes/"))
        .importPackages(ROOT);
  }

  @Test
  void modulesDependOnlyOnThoseBelowThem() {
    var modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String name : new String[] {"linalg", "models", "inference", "data", "training", "cli"}) {
      modules = modules.layer(name).definedBy(module(name));
    }
    modules
        .whereLayer("linalg")
        .mayNotAccessAnyLayer()
        .whereLayer("models")
        .mayOnlyAccessLayers("linalg")
        .whereLayer("inference")
        .mayOnlyAccessLayers("models", "linalg")
        .whereLayer("data")
        .mayOnlyAccessLayers("linalg")
        .whereLayer("training")
        .mayOnlyAccessLayers("data", "inference", "models", "linalg")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(PRODUCT);
  }

  /** A package and its {@code internal} half are one unit: each is written for the other. */
  @Test
  void packagesHaveNoCycles() {
    slices().assignedFrom(new PackageUnits()).should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTrainingUsesDjl() {
    onlyUsedIn(module("training"), "ai.djl..");
  }

  @Test
  void onlyEvaluationDraws() {
    onlyUsedIn(module("training.evaluation"), "org.knowm..", "java.awt..");
  }

  @Test
  void onlyTheCommandLineParsesArguments() {
    onlyUsedIn(module("cli"), "picocli..");
  }

  @Test
  void nothingOpensASocket() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\.(http\\..*|.*Socket|.*URLConnection)|.*SocketChannel")
        .check(PRODUCT);
  }

  private static final class PackageUnits implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      return SliceIdentifier.of(type.getPackageName().replaceFirst("\\.internal.*", ""));
    }

    @Override
    public String getDescription() {
      return "packages";
    }
  }

  private static void onlyUsedIn(String home, String... libraries) {
    noClasses()
        .that()
        .resideOutsideOfPackage(home)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(PRODUCT);
  }

  private static String module(String name) {
    return ROOT + "." + name + "..";
  }
}
