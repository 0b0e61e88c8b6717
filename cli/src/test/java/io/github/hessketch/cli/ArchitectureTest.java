package io.github.hessketch.cli;

import static com.tngtech.archunit.base.DescribedPredicate.equalTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final String ROOT = "io.github.hessketch";
  private static final JavaClasses PRODUCT = importProduct();

  /** Past this, a folder's listing no longer shows what it is for. */
  private static final int MOST_CLASSES_IN_A_PACKAGE = 20;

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

  /** Each list runs upwards; "." is {@code internal} itself. */
  @ParameterizedTest
  @CsvSource({
    "linalg, support kernel . dense pass factor",
    "models, safetensors hashing .",
    "inference, loss . terms penalty objective preconditioner certificate iteration sparse wide path hessian validation statistics model",
    "data, . text layout table numpy sparse read family synthetic",
    "training, . corpus positions torch values journal choice",
    "training.evaluation, . report measure paper",
    "cli, . option output command"
  })
  void internalPackagesUseOnlyThoseBeforeThem(String module, String order) {
    String internal = ROOT + "." + module + ".internal";
    List<String> packages =
        Arrays.stream(order.split(" ", -1))
            .map(name -> name.equals(".") ? internal : internal + "." + name)
            .toList();
    assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
        .filteredOn(name -> name.startsWith(internal))
        .isSubsetOf(packages);
    for (int i = 1; i < packages.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages.subList(0, i).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(packages.get(i))
          .check(PRODUCT);
    }
  }

  /**
   * Internal code may use its module's values, but is never both below and above an entry point.
   */
  @ParameterizedTest
  @CsvSource({
    "models, SketchFile",
    "inference, Solver SolverSession HessianRegression PenaltyTuner FittedModel",
    "data, MatrixFiles RegressionData PaperData Synthetic",
    "training, SketchTrainer",
    "training.evaluation, Evaluator Reproducer",
    "cli, Main"
  })
  void internalCodeLeavesItsEntryPointsAlone(String module, String names) {
    for (String name : names.split(" ", -1)) {
      noClasses()
          .that()
          .resideInAPackage(module(module + ".internal"))
          .should()
          .dependOnClassesThat(equalTo(PRODUCT.get(ROOT + "." + module + "." + name)))
          .check(PRODUCT);
    }
  }

  /** Spark's module is built after this one, so its arrows are read from its imports. */
  @ParameterizedTest
  @CsvSource({
    "spark, linalg models inference spark",
    "spark.internal.cache, linalg models inference spark.internal.cache spark.internal.input",
    "spark.internal.input, linalg models inference spark.internal.input"
  })
  void sparkUsesOnlyWhatIsBelowIt(String user, String allowed) throws IOException {
    Pattern imports =
        Pattern.compile("(?m)^import (?:static )?" + Pattern.quote(ROOT) + "\\.(.*);");
    List<String> below = List.of(allowed.split(" ", -1));
    List<Path> files = sources().stream().filter(file -> isWithin(packageOf(file), user)).toList();
    assertThat(files).isNotEmpty();
    for (Path file : files) {
      assertThat(packageOf(file)).isIn("spark", "spark.internal.cache", "spark.internal.input");
      assertThat(imports.matcher(Files.readString(file)).results().map(found -> found.group(1)))
          .as(file.toString())
          .allMatch(name -> below.stream().anyMatch(home -> isWithin(name, home)));
    }
  }

  private static boolean isWithin(String name, String home) {
    return name.equals(home) || name.startsWith(home + ".");
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    assertThat(sources().stream().collect(groupingBy(Path::getFileName)).values())
        .filteredOn(namesakes -> namesakes.size() > 1)
        .isEmpty();
  }

  /** Of an API package, a reader must take in only the public classes. */
  @Test
  void noPackageIsAHeap() throws IOException {
    List<Path> counted = new ArrayList<>();
    for (Path file : sources()) {
      if (packageOf(file).contains("internal") || Files.readString(file).contains("\npublic ")) {
        counted.add(file);
      }
    }
    assertThat(counted.stream().collect(groupingBy(ArchitectureTest::packageOf, counting())))
        .allSatisfy(
            (name, size) ->
                assertThat(size).as(name).isLessThanOrEqualTo(MOST_CLASSES_IN_A_PACKAGE));
  }

  /**
   * Files rather than classes, since Spark's module and the benchmarks are built after this one.
   */
  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module :
        "linalg models inference data training cli spark benchmarks".split(" ", -1)) {
      Path folder = Path.of("..", module, "src");
      try (Stream<Path> files = Files.walk(folder)) {
        files
            .filter(file -> !file.startsWith(folder.resolve("test")))
            .filter(file -> file.getFileName().toString().matches("[A-Z]\\w*\\.java"))
            .forEach(sources::add);
      }
    }
    return sources;
  }

  private static String packageOf(Path source) {
    return source
        .getParent()
        .toString()
        .replaceFirst(".*hessketch.", "")
        .replace(File.separatorChar, '.');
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
