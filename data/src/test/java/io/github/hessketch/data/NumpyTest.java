package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumpyTest extends FileTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain.npy",
        "version2.npy",
        "version3.npy",
        "csr.npz",
        "csc.npz",
        "coo.npz",
        "coords.npz",
        "dia.npz",
        "bsr.npz",
        "stored.npz",
        "dense.npz",
        "streamed.npz",
        "array.mtx",
        "coordinate.mtx"
      })
  void readsWhatNumpyAndScipyWriteUnderAnyNameAndGzipped(String name) {
    assertThat(rows(file(name, fixture(name)))).isDeepEqualTo(REFERENCE);
    assertThat(rows(file("nameless", fixture(name)))).isDeepEqualTo(REFERENCE);
    assertThat(rows(file("misnamed.csv", gzip(fixture(name))))).isDeepEqualTo(REFERENCE);
    assertThat(rows(file(name, fixture(name)), options().transpose(true).columns("5,3")))
        .isDeepEqualTo(new double[][] {{7, 3}, {0, 4}, {0, 0}, {8, 0}});
  }

  @Test
  void readsIndicatorsThatPackHundredsOfTimes() throws IOException {
    byte[] ones = new byte[48_000_000];
    ones[ones.length - 1] = 1;
    Path path = folder.resolve("a.npz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
      zip.putNextEntry(new ZipEntry("arr_0.npy"));
      zip.write(npy("|u1", false, "(480000, 100)", ones));
    }
    double[] last = new double[100];
    MatrixFiles.read(path).matrix().copyRow(479_999, last);
    assertThat(Files.size(path)).isLessThan(ones.length / 900);
    assertThat(last).endsWith(0, 1);
  }

  @Test
  void aMappedFileMayBeReplacedButNotRewritten() throws IOException {
    byte[] bytes = npy("<f8", false, "(110000, 10)", new byte[8_800_000]);
    Path path = file("a.npy", bytes);
    LocalMatrix replaced = MatrixFiles.read(path).matrix();
    Files.move(file("new.npy", bytes), path, StandardCopyOption.REPLACE_EXISTING);
    LocalMatrix rewritten = MatrixFiles.read(path).matrix();
    Files.write(path, new byte[100]);
    assertThat(replaced.column(0)).hasSize(110_000);
    assertRefused(() -> rewritten.copyRow(0, new double[10]), "a.npy", "rewritten");
  }

  @Test
  void sparseStaysSparseThroughSelection() {
    RegressionData data =
        RegressionData.read(file("a.npz", fixture("csc.npz")), options().target("2").build());
    assertThat(data.a()).isInstanceOf(SparseMatrix.class);
    assertThat(data.a().nonzeros()).isEqualTo(7);
    assertThat(data.b().data).containsExactly(0, 0, 4, 5, 0, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "|b1, 01, 1",
    "|i1, fe, -2",
    "|u1, fe, 254",
    "<i2, feff, -2",
    ">u2, fffe, 65534",
    ">i4, fffffffe, -2",
    "<u4, feffffff, 4294967294",
    "<i8, feffffffffffffff, -2",
    ">u8, ffffffffffffffff, 18446744073709551615",
    ">f2, c100, -2.5",
    ">f4, c0200000, -2.5",
    ">f8, c004000000000000, -2.5",
    "<f4, 000020c0, -2.5"
  })
  void readsEveryTypeInBothByteOrders(String type, String hex, double expected) {
    assertThat(rows(file("a.npy", npy(type, false, "(1,)", HexFormat.of().parseHex(hex))))[0])
        .containsExactly(expected);
  }

  @Test
  void readsHalfPrecision() {
    assertThat(MatrixFiles.read(file("a.npy", fixture("half.npy"))).matrix().column(0))
        .containsExactly(0.5, -65504, 0x1p-24, 0, Double.POSITIVE_INFINITY);
  }

  @Test
  void readsPython2Shapes() {
    assertThat(rows(file("a.npy", npy("<f8", false, "(1L, 2L)", doubles(1, 2))))[0])
        .containsExactly(1, 2);
  }

  @Test
  void refusesWhatIsNotAMatrixOfRealNumbers() {
    assertRefused(file("a.npy", fixture("objects.npy")), "a.npy", "Python objects");
    assertRefused(file("a.npy", fixture("structured.npy")), "structured");
    assertRefused(file("a.npy", fixture("family.npy")), "[3, 6, 4]", "family");
    assertRefused(file("a.npy", npy("<c16", false, "(1,)", doubles(1, 2))), "complex");
    assertRefused(file("a.npy", npy("<f8", false, "()", doubles(1))), "shape");
    assertRefused(file("a.npy", npy("<f8", false, "(0, 3)", doubles())), "empty");
    assertRefused(file("a.npz", fixture("two.npz")), "\"a\", \"b\"");
    assertRefused(file("a.npy", "1,2\n3,4\n"), "--format");
  }

  @Test
  void refusesSizesThatDoNotMatchTheData() {
    assertRefused(
        file("a.npy", npy("<f8", false, "(2, 2)", doubles(1, 2, 3))), "32", "24", "truncated");
    assertRefused(file("a.npy", npy("<f8", false, "(1, 2)", doubles(1, 2, 3))), "16", "24");
    assertRefused(file("a.gz", gzip(npy("<f8", false, "(2, 2)", doubles(1, 2, 3)))), "truncated");
    assertRefused(file("a.gz", gzip(npy("<f8", false, "(1, 2)", doubles(1, 2, 3)))), "more data");
  }

  @Test
  void refusesALaterVersionAndAFailedChecksum() {
    byte[] later = fixture("plain.npy");
    later[6] = 4;
    assertRefused(file("a.npy", later), "version 4.0");
    byte[] packed = gzip(fixture("plain.npy"));
    packed[packed.length - 6] ^= 1;
    assertRefused(file("a.npy.gz", packed), "corrupt");
    byte[] archive = fixture("streamed.npz");
    archive[250] ^= 1; // among the array's entries, which are stored as they are
    assertRefused(file("a.npz", archive), "checksum");
    assertRefused(file("a.npz", Arrays.copyOf(fixture("streamed.npz"), 300)), "truncated");
  }

  @ParameterizedTest
  @CsvSource({"<f8, false", "<f8, true", "<f4, false", ">f4, true"})
  void mappedFilesGiveTheSameRowsInBlocksAndOneByOne(String type, boolean fortranOrder) {
    int n = 60_001;
    int d = 37;
    double[] stored =
        new SplittableRandom(1).ints(n * (long) d, -999, 999).asDoubleStream().toArray();
    ByteBuffer floats = ByteBuffer.allocate(4 * n * d);
    floats.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(stored).forEach(value -> floats.putFloat((float) value));
    byte[] data = type.endsWith("4") ? floats.array() : doubles(stored);
    Path path = file("a.npy", npy(type, fortranOrder, "(" + n + ", " + d + ")", data));
    DMatrixRMaj expected =
        fortranOrder
            ? CommonOps_DDRM.transpose(DMatrixRMaj.wrap(d, n, stored), null)
            : DMatrixRMaj.wrap(n, d, stored);

    LocalMatrix matrix = MatrixFiles.read(path).matrix();
    LocalMatrix transposed = MatrixFiles.read(path, options().transpose(true).build()).matrix();

    assertThat(matrix.toEjml().data).isEqualTo(expected.data);
    assertThat(matrix.column(d - 1))
        .isEqualTo(CommonOps_DDRM.extractColumn(expected, d - 1, null).data);
    assertThat(LocalMatrix.of(rows(matrix)).toEjml().data).isEqualTo(expected.data);
    assertThat(transposed.toEjml().data).isEqualTo(CommonOps_DDRM.transpose(expected, null).data);
  }

  /** The file has holes, so it takes almost no room on disk. */
  @Test
  void mapsAFileOfMoreThanTwoGigabytes() throws IOException {
    int n = 400_000;
    int d = 1000;
    byte[] header = npy("<f8", false, "(" + n + ", " + d + ")", new byte[0]);
    Path path = folder.resolve("large.npy");
    long[] elements = {(1L << 27) - 1, 1L << 27, 1L << 28, (long) n * d - 1};
    try (FileChannel channel =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      channel.write(ByteBuffer.wrap(header));
      for (long element : elements) {
        channel.write(ByteBuffer.wrap(doubles((double) element)), header.length + 8 * element);
      }
    }

    LocalMatrix matrix = MatrixFiles.read(path).matrix();
    LocalMatrix selected = MatrixFiles.read(path, options().columns("2-").build()).matrix();

    double[] row = new double[d];
    for (long element : elements) {
      matrix.copyRow((int) (element / d), row);
      assertThat(row[(int) (element % d)]).isEqualTo((double) element);
      selected.copyRow((int) (element / d), row);
      assertThat(row[(int) (element % d) - 1]).isEqualTo((double) element);
    }
  }
}
