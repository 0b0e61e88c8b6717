package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;

/** Small files in the layouts of the UCI sets. */
class PaperDataTest extends FileTest {
  private static String table(double[][] values, String delimiter) {
    return Arrays.stream(values)
        .map(
            row ->
                Arrays.stream(row)
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(delimiter, "", "\n")))
        .collect(Collectors.joining());
  }

  private static void assertScaled(DMatrixRMaj actual, DMatrixRMaj part) {
    double largest = Arrays.stream(SingularOps_DDRM.singularValues(part)).max().orElseThrow();
    CommonOps_DDRM.scale(100 / largest, part);
    assertThat(actual.numCols).isEqualTo(part.numCols);
    assertThat(actual.data).containsExactly(part.data, within(1e-11));
  }

  @Test
  void electricHasALineForEachTime() {
    StringBuilder text = new StringBuilder("\"\";\"MT_001\";\"MT_002\"\n");
    for (int hour = 10; hour < 22; hour++) {
      text.append("\"2011-01-01 ").append(hour).append(":15:00\";0;").append(hour).append(",125\n");
    }
    file("LD2011_2014.txt", text.toString());
    Family family = PaperData.electric(folder);
    assertThat(family).hasToString("3 problems of 2 x 9");
    assertThat(family.matrix(1).column(0)).containsExactly(0, 11.125);
    assertThat(family.targets(2).data).containsExactly(0, 21.125);
  }

  @Test
  void electricAlsoTakesAPanel() {
    LocalMatrix panel = Synthetic.loadPanel(12, 30, 1);
    Path path = file("panel.csv", table(rows(panel), ","));
    assertThat(PaperData.electric(path).fingerprint())
        .isEqualTo(Family.panel(panel, 9).fingerprint());
  }

  @Test
  void ghgTakesRows2To15AndRow16() {
    LocalMatrix site = Synthetic.loadPanel(16, 40, 1);
    file("ghg_data/ghg.gid.site0001.dat", table(rows(Synthetic.loadPanel(16, 40, 2)), " "));
    file("ghg_data/ghg.gid.site0002.dat", table(rows(site), " "));
    file("ghg_data/ghg.gid.site0003.dat", table(REFERENCE, " "));
    Family family = PaperData.ghg(folder);
    DMatrixRMaj series = CommonOps_DDRM.transpose(site.toEjml(), null);
    assertScaled(family.matrix(1).toEjml(), CommonOps_DDRM.extract(series, 0, 40, 1, 15));
    assertScaled(family.targets(1), CommonOps_DDRM.extract(series, 0, 40, 15, 16));
    assertRefused(() -> family.matrix(2), "site0003", "16 lines");
  }

  @Test
  void tunnelTakesTheLastColumnsOfTheFirstLines() {
    LocalMatrix trial = Synthetic.loadPanel(13_600, 11, 1);
    file("dataset_twosources_raw/000_Et_H_CO_n", table(rows(trial), ","));
    Family family = PaperData.tunnel(folder);
    assertScaled(
        family.matrix(0).toEjml(), CommonOps_DDRM.extract(trial.toEjml(), 0, 13_530, 6, 11));
    assertScaled(family.targets(0), CommonOps_DDRM.extract(trial.toEjml(), 0, 13_530, 5, 11));
    assertThat(family.notes()).isEmpty();

    file("dataset_twosources_raw/001_Et_L_Me_H", table(rows(Synthetic.loadPanel(50, 11, 2)), ","));
    assertThat(PaperData.tunnel(folder)).hasToString("2 problems of 50 x 5");
    assertThat(PaperData.tunnel(folder).notes()).singleElement().asString().contains("50 lines");
  }

  @Test
  void refusesAnotherLayoutAtOnce() {
    Path path = file("a.csv", table(REFERENCE, ","));
    assertRefused(() -> PaperData.tunnel(folder), "11 columns");
    assertRefused(() -> PaperData.ghg(path), "a folder is needed");
  }
}
