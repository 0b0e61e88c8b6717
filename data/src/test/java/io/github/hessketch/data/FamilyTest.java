package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class FamilyTest extends FileTest {
  /** Entry (i, t) is 1000 i + t, so the first row of a problem names its columns. */
  private static Family panel(int times, int window) {
    double[][] values = new double[3][times];
    for (int i = 0; i < values.length; i++) {
      for (int t = 0; t < times; t++) {
        values[i][t] = 1000 * i + t;
      }
    }
    return Family.panel(LocalMatrix.of(values), window);
  }

  @Test
  void aWindowIsFollowedByItsTarget() {
    Family family = panel(6, 2);
    assertThat(family).hasToString("4 problems of 3 x 2");
    assertThat(rows(family.matrix(3)))
        .isDeepEqualTo(new double[][] {{3, 4}, {1003, 1004}, {2003, 2004}});
    assertThat(family.targets(3).data).containsExactly(5, 1005, 2005);
    assertRefused(() -> panel(6, 6), "--window", "1 to 5");
  }

  @Test
  void thePartsOfAPanelShareNoColumn() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      int window = random.nextInt(1, 10);
      Family whole = panel(random.nextInt(2 * window + 2, 90), window);
      Family family = trial % 2 == 0 ? whole : whole.thin(random.nextInt(2, 30));
      Family.Split split = family.split(random.nextDouble(0.01, 0.99));
      double lastTrained = split.training().targets(split.training().size() - 1).get(0);
      double firstHeld = split.validation().matrix(0).column(0)[0];
      assertThat(lastTrained).isLessThan(firstHeld);
      assertThat(family.targets(split.training().size()).get(0))
          .as("no window is wasted")
          .isGreaterThanOrEqualTo(firstHeld);
    }
    assertRefused(() -> panel(7, 3).split(0.2), "share no column");
  }

  @Test
  void splitsThinsAndTakesRangesWithoutLoading() {
    List<Integer> loaded = new ArrayList<>();
    Family family =
        Family.of(
            100,
            1,
            1,
            i -> {
              loaded.add(i);
              return DenseMatrix.wrap(new double[] {i}, 1, 1);
            });
    Family.Split split = family.split(0.2);
    Family few =
        split.validation().range(1, 20).thin(3).withTargets(i -> new DMatrixRMaj(new double[] {i}));
    assertThat(split.training().size()).isEqualTo(80);
    assertThat(family.split(0).validation().size()).isZero();
    assertThat(loaded).isEmpty();
    IntStream.range(0, 3).forEach(few::matrix);
    assertThat(loaded).containsExactly(81, 90, 99);
    assertThat(few.range(1, 3).targets(1).data).containsExactly(2);
  }

  @Test
  void readsAPanelWithLabelsAsPublished() {
    Path path =
        file(
            "cases.csv",
            "UID,FIPS,County,1/22/20,1/23/20,1/24/20\n840,,\"Autauga, AL\",0,1,2\n841,3.0,,3,4,5\n");
    Family family = Family.readPanel(path, 2, options().columns("4-").build());
    assertThat(rows(family.matrix(0))).isDeepEqualTo(new double[][] {{0, 1}, {3, 4}});
    assertRefused(() -> Family.read(path), "--window");
    Path gap = file("a.npy", npy("<f8", false, "(1, 3)", doubles(1, Double.NaN, 3)));
    assertRefused(() -> Family.readPanel(gap, 1), "row 1, column 2");
  }

  @Test
  void readsAThreeDimensionalArrayInEitherOrder() {
    Family fortran = Family.read(file("f.npy.gz", gzip(fixture("family.npy"))));
    MatrixFiles.write(folder.resolve("c.npy"), fortran);
    Family c = Family.read(folder.resolve("c.npy"));
    assertThat(rows(fortran.matrix(0))).isDeepEqualTo(REFERENCE);
    assertThat(rows(c.matrix(2))[4]).containsExactly(21, 0, 0, 24);
    assertThat(c.hasTargets()).isFalse();
    assertThat(c.fingerprint()).isEqualTo(fortran.fingerprint());
    Family targeted = Family.read(folder.resolve("c.npy"), options().target("1").build());
    assertThat(targeted.columns()).isEqualTo(3);
    assertThat(targeted.targets(1).data).containsExactly(2, 0, 6, 0, 14, 0);
  }

  @Test
  void takesTargetsFromAnotherFile() {
    Family family = panel(3, 1);
    assertThat(
            family
                .withTargets(file("b.npy", npy("<f8", false, "(2, 3)", doubles(1, 2, 3, 4, 5, 6))))
                .targets(1)
                .data)
        .containsExactly(4, 5, 6);
    file("b/1.csv", "1\n2\n3\n");
    file("b/2.csv", "7\n8\n9\n");
    assertThat(family.withTargets(folder.resolve("b")).targets(1).data).containsExactly(7, 8, 9);
    assertRefused(
        () -> family.withTargets(file("c.npy", fixture("plain.npy"))), "(2, 3)", "[6, 4]");
  }

  @Test
  void readsAFolderLazilyInNaturalOrder() {
    file("day2.npz", fixture("csr.npz"));
    file("day9.mtx.gz", gzip(fixture("array.mtx")));
    file("day10.csv", "1.5,2\n");
    file("README.txt", "About these files");
    file(".DS_Store", "\0");
    Family family = Family.read(folder);
    assertThat(family.size()).isEqualTo(3);
    assertThat(family.notes()).singleElement().asString().contains("README.txt");
    assertThat(family.matrix(0)).isInstanceOf(SparseMatrix.class);
    assertThat(rows(family.matrix(1))).isDeepEqualTo(REFERENCE);
    assertRefused(() -> family.matrix(2), "day10.csv is 1 x 2", "day2.npz is 6 x 4");
  }

  @Test
  void refusesATargetNumberThatMeansAnotherColumnInALaterFile() {
    file("1.csv", "a,y\n1.5,2\n3,4\n");
    file("2.csv", "y,a\n6,5.5\n8,7\n");
    assertRefused(
        () -> Family.read(folder, options().target("2").build()).matrix(1), "2.csv", "by name");
    assertThat(Family.read(folder, options().target("y").build()).targets(1).data)
        .containsExactly(6, 8);
  }

  @Test
  void asksForTheWidthOfLibsvmFiles() {
    file("1.svm", "1 1:1\n-1 2:1\n");
    file("2.svm", "-1 3:1\n1 1:1\n");
    assertRefused(() -> Family.read(folder).matrix(1), "--width");
    assertThat(Family.read(folder, options().width(3).build()).targets(1).data)
        .containsExactly(-1, 1);
  }

  @Test
  void droppedRowsKeepTheirPlaces() {
    file("1.csv", "x,y\n1,2\nNA,4\n5,NA\n7,8\n");
    Family family = Family.read(folder, options().dropMissing(true).target("y").build());
    assertThat(family.matrix(0).column(0)).containsExactly(1, 0, 0, 7);
    assertThat(family.targets(0).data).containsExactly(2, 4, 0, 8);
  }

  @Test
  void theFingerprintFollowsTheValuesAndNotTheirStorage() {
    LocalMatrix dense = LocalMatrix.of(REFERENCE);
    LocalMatrix sparse = MatrixFiles.read(file("a.npz", fixture("coo.npz"))).matrix();
    DMatrixRMaj changed = dense.toEjml();
    changed.set(5, 3, 1e-300);
    String fingerprint = Family.of(List.of(dense, dense)).fingerprint();
    assertThat(Family.of(List.of(sparse, dense)).fingerprint()).isEqualTo(fingerprint).hasSize(64);
    assertThat(Family.of(List.of(dense, dense)).withTargets(i -> changed).fingerprint())
        .isEqualTo(fingerprint);
    assertThat(Family.of(List.of(dense, LocalMatrix.of(changed))).fingerprint())
        .isNotEqualTo(fingerprint);
    assertRefused(
        () -> Family.of(List.of(dense, DenseMatrix.wrap(new double[1], 1, 1))),
        "matrix 2 is 1 x 1");
  }
}
