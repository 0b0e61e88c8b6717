package io.github.hessketch.data;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.LastLoaded;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.family.FamilySource;
import io.github.hessketch.data.internal.family.Panels;
import io.github.hessketch.data.internal.read.Folders;
import io.github.hessketch.data.internal.read.Formats;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.data.internal.text.WordCursor;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * The three families of "Learning-Augmented Sketches for Hessians", from the files that the UCI
 * repository publishes, once unpacked. Every problem has targets.
 */
public final class PaperData {
  private static final int ELECTRIC_WINDOW = 9;
  private static final int GHG_SERIES = 16;
  private static final int TUNNEL_LINES = 13_530;
  private static final int TUNNEL_COLUMNS = 11;
  private static final double LARGEST_SINGULAR_VALUE = 100;
  private static final Pattern TIMESTAMPED =
      Pattern.compile("(?m)^\"?\\d{4}-\\d\\d-\\d\\d[ T]\\d\\d:");

  private PaperData() {}

  /**
   * Reads the electric loads as windows of 9 times, with a row for each client.
   *
   * @param path UCI's LD2011_2014.txt, whose lines start with a timestamp, or the folder that holds
   *     it; or any panel with a row for each client and a column for each time
   */
  public static Family electric(Path path) {
    Path file = Files.isDirectory(path) ? path.resolve("LD2011_2014.txt") : path;
    // A pipe cannot be looked into first.
    String head = Files.isRegularFile(file) ? head(file) : "";
    if (!TIMESTAMPED.matcher(head).find()) {
      return Family.readPanel(file, ELECTRIC_WINDOW);
    }
    boolean asPublished = head.startsWith("\"\";");
    NamedMatrix loads =
        MatrixFiles.read(
            file,
            asPublished ? ReadOptions.builder().decimal(',').build() : ReadOptions.defaults());
    return new Family(
        Panels.windows(file.toString(), loads.matrix(), ELECTRIC_WINDOW, loads.notes()));
  }

  private static String head(Path file) {
    try (InputFile source = new InputFile(file)) {
      byte[] head = Formats.head(source);
      return Formats.binaryFormat(source, head) == null
          ? TextFile.of(source, head, null).head()
          : "";
    } catch (IOException e) {
      throw IoFaults.unreadable(file, e);
    }
  }

  /**
   * Reads the greenhouse gas sites, one problem to a file of 16 time series. A is series 2 to 15
   * and b is series 16, each scaled to a largest singular value of 100.
   */
  public static Family ghg(Path folder) {
    List<String> notes = new ArrayList<>();
    List<Path> files = Folders.dataFiles(inside(folder, "ghg_data"), notes);
    ReadOptions options = ReadOptions.builder().header(false).transpose(true).build();
    int times = MatrixFiles.read(files.get(0), options).matrix().rowCount();
    return family(
        files,
        times,
        14,
        notes,
        file -> {
          LocalMatrix site = MatrixFiles.read(file, options).matrix();
          if (site.columns() != GHG_SERIES || site.rowCount() != times) {
            throw new InvalidInputException(
                file
                    + ": a site has "
                    + GHG_SERIES
                    + " lines of "
                    + times
                    + " values, not "
                    + site.columns()
                    + " of "
                    + site.rowCount());
          }
          return new Scaled(scaled(site, 1, 15), scaled(site, 15, 16));
        });
  }

  /**
   * Reads the wind tunnel trials, one problem to a file of 11 columns. Of the first 13530 lines, A
   * is the last 5 columns and B the last 6, each scaled to a largest singular value of 100. If a
   * trial is shorter, all are cut to its length, with a note.
   */
  public static Family tunnel(Path folder) {
    List<String> notes = new ArrayList<>();
    List<Path> files = Folders.dataFiles(inside(folder, "dataset_twosources_raw"), notes);
    int lines = files.stream().mapToInt(PaperData::tunnelLines).min().orElseThrow();
    if (lines < TUNNEL_LINES) {
      notes.add(
          folder
              + ": the shortest trial has "
              + lines
              + " lines, so that many are used and not the paper's "
              + TUNNEL_LINES);
    }
    ReadOptions options = ReadOptions.builder().header(false).build();
    return family(
        files,
        lines,
        5,
        notes,
        file -> {
          LocalMatrix trial = MatrixFiles.read(file, options).matrix();
          if (trial.columns() != TUNNEL_COLUMNS || trial.rowCount() < lines) {
            throw new InvalidInputException(
                file
                    + ": a trial has "
                    + TUNNEL_COLUMNS
                    + " columns of numbers on every line, but this is "
                    + trial.rowCount()
                    + " x "
                    + trial.columns());
          }
          LocalMatrix first = Matrices.rows(trial, IntStream.range(0, lines).toArray());
          return new Scaled(scaled(first, 6, 11), scaled(first, 5, 11));
        });
  }

  private static int tunnelLines(Path file) {
    try (InputFile source = new InputFile(file)) {
      try (WordCursor words =
          new WordCursor(TextFile.of(source, Formats.head(source), null), '#')) {
        int lines = 0;
        while (lines < TUNNEL_LINES && words.nextFilledLine()) {
          lines++;
        }
        return lines;
      }
    } catch (IOException e) {
      throw IoFaults.unreadable(file, e);
    }
  }

  /** The archives unpack into a folder of their own. */
  private static Path inside(Path folder, String name) {
    return Files.isDirectory(folder.resolve(name)) ? folder.resolve(name) : folder;
  }

  private record Scaled(DMatrixRMaj a, DMatrixRMaj b) {}

  private static Family family(
      List<Path> files, int rows, int columns, List<String> notes, Function<Path, Scaled> reader) {
    IntFunction<Scaled> loader = new LastLoaded<>(index -> reader.apply(files.get(index)));
    Family family =
        new Family(
            new FamilySource(
                files.size(),
                rows,
                columns,
                0,
                i -> LocalMatrix.of(loader.apply(i).a()),
                i -> loader.apply(i).b().copy(),
                notes));
    // A folder in another layout is refused now, not in the middle of an experiment.
    family.matrix(0);
    return family;
  }

  private static DMatrixRMaj scaled(LocalMatrix matrix, int from, int to) {
    DMatrixRMaj part = Matrices.columns(matrix, IntStream.range(from, to).toArray()).toEjml();
    double largest = NormOps_DDRM.inducedP2(part);
    if (largest > 0) {
      CommonOps_DDRM.scale(LARGEST_SINGULAR_VALUE / largest, part);
    }
    return part;
  }
}
