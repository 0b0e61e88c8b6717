package io.github.hessketch.data;

import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.family.FamilyFiles;
import io.github.hessketch.data.internal.family.FamilySource;
import io.github.hessketch.data.internal.family.KernelDraws;
import io.github.hessketch.data.internal.family.KeyedTables;
import io.github.hessketch.data.internal.family.Panels;
import io.github.hessketch.data.internal.family.Roster;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A sequence of problems of one shape, whose rows mean the same thing in each: what a sketch is
 * trained on and judged on.
 *
 * <p>A family with {@link #rowKeys keys} has a row for each key that occurs in any of its tables.
 * Where a problem lacks that key, the row is zero.
 *
 * <p>A family is immutable and thread-safe. It loads a problem each time it is asked for one, so it
 * may be larger than memory, and a fault in a file may show only when that file is loaded.
 */
public final class Family {
  private final FamilySource problems;
  private final int size;

  /** From an index here to one in {@link #problems}; increasing. */
  private final IntUnaryOperator position;

  Family(FamilySource problems) {
    this(problems, problems.size(), IntUnaryOperator.identity());
  }

  private Family(FamilySource problems, int size, IntUnaryOperator position) {
    this.problems = problems;
    this.size = size;
    this.position = position;
  }

  /** Opens a 3-D .npy file of N x n x d values, or a folder with one matrix in each file. */
  public static Family read(Path path) {
    return read(path, ReadOptions.defaults());
  }

  /**
   * Opens a 3-D .npy file or a folder, and applies the options to each matrix. Targets come from
   * {@link ReadOptions.Builder#target} or LIBSVM labels. A dropped row becomes a row of zeros, so
   * that the other rows keep their places. With {@link ReadOptions.Builder#rowKey} the tables may
   * have different rows in any order, and each is read once now to find its keys.
   */
  public static Family read(Path path, ReadOptions options) {
    return new Family(FamilyFiles.open(path, options.settings));
  }

  /** Reads a matrix and returns its {@link #panel}. */
  public static Family readPanel(Path path, int window) {
    return readPanel(path, window, ReadOptions.defaults());
  }

  /** Reads a matrix with these options and returns its {@link #panel}. */
  public static Family readPanel(Path path, int window, ReadOptions options) {
    if (options.settings.hasTarget()) {
      throw new InvalidInputException(
          "--target does not go with --window: a window's target is the next column");
    }
    return new Family(Panels.read(path, window, options.settings));
  }

  /**
   * Returns the problems of a panel, which has a row for each entity and a column for each time.
   * Problem i takes {@code window} columns from column i on as its matrix, and the next as its
   * target. The panel is copied.
   */
  public static Family panel(LocalMatrix panel, int window) {
    return new Family(Panels.windows("the panel", Matrices.transpose(panel), window, List.of()));
  }

  /**
   * Returns problems like those of a search over a Gaussian kernel's width on this table. Each has
   * new random Fourier features of the table's columns, at a width in the given range, and the
   * table's targets and keys. There are 15 to 40, and their entries are computed whenever they are
   * read.
   */
  public static Family ofKernel(
      RegressionData table, int features, double narrowest, double widest, long seed) {
    KernelDraws draws = new KernelDraws(table.a(), features, narrowest, widest, seed);
    if (table.rowKeys().isEmpty()) {
      return new Family(
          draws.family(
              table.rowsBeforeDropping(), table.rowPlaces(), null, table.b(), table.notes()));
    }
    int[] all = IntStream.range(0, table.a().rowCount()).toArray();
    return new Family(
        draws.family(all.length, all, RowKeys.of(table.rowKeys()), table.b(), table.notes()));
  }

  /** Returns the family of these matrices, without targets. */
  public static Family of(List<? extends LocalMatrix> matrices) {
    List<LocalMatrix> copy = List.copyOf(matrices);
    if (copy.isEmpty()) {
      throw new InvalidInputException("a family needs at least one matrix");
    }
    Family family = of(copy.size(), copy.get(0).rowCount(), copy.get(0).columns(), copy::get);
    // Loading checks each shape.
    IntStream.range(0, copy.size()).forEach(family::matrix);
    return family;
  }

  /** Returns a family whose matrices come on demand from a thread-safe function of the index. */
  public static Family of(
      int size, int rows, int columns, IntFunction<? extends LocalMatrix> matrices) {
    return new Family(new FamilySource(size, rows, columns, 0, matrices, null, List.of()));
  }

  /** Returns the family of tables that have different rows, each with its keys and no targets. */
  public static Family ofKeyed(List<? extends LocalMatrix> matrices, List<RowKeys> keys) {
    return ofKeyed(matrices, keys, List.of());
  }

  /** As {@link #ofKeyed(List, List)}, with each table's targets in the order of its own rows. */
  public static Family ofKeyed(
      List<? extends LocalMatrix> matrices, List<RowKeys> keys, List<DMatrixRMaj> targets) {
    int size = matrices.size();
    if (size == 0 || keys.size() != size || !(targets.isEmpty() || targets.size() == size)) {
      throw new InvalidInputException(
          "a family needs at least one matrix, keys for each, and targets for each or none");
    }
    List<KeyedTables.Table> tables =
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    new KeyedTables.Table(
                        matrices.get(i),
                        targets.isEmpty() ? null : LocalMatrix.of(targets.get(i)),
                        keys.get(i),
                        new BitSet()))
            .toList();
    return new Family(KeyedTables.family(size, tables::get, List.of()));
  }

  /**
   * Returns this family with targets, n x k each, from a thread-safe function of the index. In a
   * family with keys, they are in the order of {@link #rowKeys}.
   */
  public Family withTargets(IntFunction<DMatrixRMaj> targets) {
    return new Family(
        problems.withTargets(index -> targets.apply(indexOf(index)).copy()), size, position);
  }

  /** Returns this family with the targets in an N x n or N x n x k .npy file, or in a folder. */
  public Family withTargets(Path path) {
    Roster roster = problems.roster();
    if (roster == null || roster.keys() == null) {
      return withTargets(FamilyFiles.targets(path, size, rows()));
    }
    IntFunction<int[]> places = index -> roster.places().apply(position.applyAsInt(index));
    IntFunction<DMatrixRMaj> own = FamilyFiles.targets(path, size, places.apply(0).length);
    return withTargets(
        index ->
            Roster.spreadTargets(LocalMatrix.of(own.apply(index)), places.apply(index), rows()));
  }

  /** Returns the number of problems. */
  public int size() {
    return size;
  }

  /** Returns n, the number of rows of each matrix. */
  public int rows() {
    return problems.rows();
  }

  /** Returns d, the number of columns of each matrix. */
  public int columns() {
    return problems.columns();
  }

  /** Loads the matrix of a problem, counted from 0. */
  public LocalMatrix matrix(int index) {
    return problems.matrix(position.applyAsInt(Objects.checkIndex(index, size)));
  }

  /** Returns the key of each of the n rows, if the family has keys. */
  public Optional<RowKeys> rowKeys() {
    return Optional.ofNullable(problems.roster()).map(Roster::keys);
  }

  /**
   * Returns, rising, the rows that a problem has: those that its table held and that were not
   * dropped.
   */
  public int[] presentRows(int index) {
    Roster roster = problems.roster();
    int problem = position.applyAsInt(Objects.checkIndex(index, size));
    return roster == null
        ? IntStream.range(0, rows()).toArray()
        : Arrays.stream(roster.places().apply(problem))
            .filter(place -> place != Roster.DROPPED)
            .sorted()
            .toArray();
  }

  /**
   * Returns the family as a sketch of this many input rows knows it. Such a sketch may have been
   * trained on only the rows that no problem lacks, as version 0.1 did with a panel's missing
   * values. If those are as many, the other rows are left out; otherwise this family is returned.
   */
  public Family forInputRows(int inputRows) {
    FamilySource narrowed = problems.forInputRows(inputRows);
    return narrowed.rows() == rows() ? this : new Family(narrowed, size, position);
  }

  /** Says whether the problems have right-hand sides. */
  public boolean hasTargets() {
    return problems.targets() != null;
  }

  /** Loads the n x k right-hand sides of a problem. The caller may change the result. */
  public DMatrixRMaj targets(int index) {
    return problems.targetsOf(position.applyAsInt(Objects.checkIndex(index, size)));
  }

  /** Returns what the readers left out or assumed on opening, to be shown to the user. */
  public List<String> notes() {
    return problems.notes();
  }

  /** Returns the problems from {@code from} up to, but not including, {@code to}. */
  public Family range(int from, int to) {
    if (from < 0 || to < from || to > size) {
      throw new InvalidInputException(
          "problems " + from + " to " + to + " are not among the " + size + " of this family");
    }
    return new Family(problems, to - from, index -> position.applyAsInt(from + index));
  }

  /**
   * Returns the problems whose index passes a test.
   *
   * @param apart whether to also leave out a panel's windows that share a column with one that
   *     fails
   */
  public Family filter(IntPredicate wanted, boolean apart) {
    int reach = apart ? problems.overlap() : 0;
    BitSet barred = new BitSet();
    IntStream.range(0, size)
        .filter(wanted.negate())
        .map(position)
        .forEach(problem -> barred.set(Math.max(0, problem - reach), problem + reach + 1));
    int[] kept =
        IntStream.range(0, size).map(position).filter(problem -> !barred.get(problem)).toArray();
    return new Family(problems, kept.length, index -> kept[index]);
  }

  /** Returns at most this many problems, evenly spaced from the first to the last. */
  public Family thin(int atMost) {
    if (atMost < 1) {
      throw new InvalidInputException("a family cannot be thinned to " + atMost + " problems");
    }
    if (atMost >= size) {
      return this;
    }
    long steps = Math.max(1, atMost - 1);
    return new Family(
        problems, atMost, index -> position.applyAsInt((int) (index * (size - 1L) / steps)));
  }

  /**
   * Holds the last problems apart for validation. In a panel, the windows that would share a column
   * with them are in neither part.
   *
   * @param validationShare the share of the problems to hold apart, from 0 up to 1. Any share above
   *     0 holds at least one.
   */
  public Split split(double validationShare) {
    if (!(validationShare >= 0 && validationShare < 1)) {
      throw new InvalidInputException(
          "the validation share must be at least 0 and below 1, not " + validationShare);
    }
    if (validationShare == 0) {
      return new Split(this, range(size, size));
    }
    for (int held = (int) Math.max(1, Math.round(validationShare * size)); held > 0; held--) {
      int training = held < size ? countClearOf(size - held) : 0;
      if (training > 0) {
        return new Split(range(0, training), range(size - held, size));
      }
    }
    throw new InvalidInputException(
        Messages.count(size, "problem")
            + " cannot be split into training and validation problems"
            + (problems.overlap() > 0
                ? " that share no column; the panel needs more columns, or a smaller --window"
                : "")
            + "; --validation-share 0 trains on all");
  }

  /** How many of the problems before this one share no data with it. */
  private int countClearOf(int index) {
    int count = index;
    while (count > 0
        && position.applyAsInt(index) - position.applyAsInt(count - 1) <= problems.overlap()) {
      count--;
    }
    return count;
  }

  private int indexOf(int problem) {
    int low = 0;
    int high = size - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (position.applyAsInt(middle) < problem) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Computes a SHA-256 of the shape and the matrices, in hexadecimal. It does not depend on the
   * targets, the file format or sparse storage. Beyond 2^25 entries it covers evenly spaced
   * problems and rows.
   */
  public String fingerprint() {
    return Fingerprint.of(this);
  }

  @Override
  public String toString() {
    return Messages.count(size, "problem") + " of " + rows() + " x " + columns();
  }

  /**
   * A family in two parts that share no data.
   *
   * @param training the earlier problems
   * @param validation the later problems
   */
  public record Split(Family training, Family validation) {}
}
