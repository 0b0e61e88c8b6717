package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.ColumnRequest;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.data.internal.NameIndex;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.MissingValues;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.TableSchema;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a row that is known in advance, which settles the delimiter before anything is guessed.
 * That is the header with the names that options or a model ask for or, for a model that was fitted
 * without a header, a first row like those of the fit.
 */
final class KnownRow {
  /** Titles are shorter than this many rows. */
  private static final int ROWS = 100;

  private final ToIntFunction<SampleRow> score;
  private final int perfect;

  /** Whether rows of data could score too, so that only the first row is tried. */
  private final boolean onlyFirst;

  /** Whether the row is a header. */
  private final boolean needsRows;

  private @Nullable Dialect best;
  private int bestScore;

  private KnownRow(
      ToIntFunction<SampleRow> score,
      int least,
      int perfect,
      boolean onlyFirst,
      boolean needsRows) {
    this.needsRows = needsRows;
    this.score = score;
    this.perfect = perfect;
    this.onlyFirst = onlyFirst;
    bestScore = least - 1;
  }

  /** The dialect with the first of these delimiters that shows such a row, or null. */
  static @Nullable Dialect find(
      TextFile text, String delimiters, int skipLines, ReadSettings options) throws IOException {
    KnownRow search = options.transpose() ? null : search(options);
    for (int k = 0;
        search != null && search.bestScore < search.perfect && k < delimiters.length();
        k++) {
      Dialect dialect =
          new Dialect(
              delimiters.charAt(k),
              skipLines,
              new MissingValues(options.style().missingValues()),
              null);
      if (k == 0
          || dialect.delimiter() == Dialect.NONE
          || text.head().indexOf(dialect.separator()) >= 0) {
        try (TableText pieces = new TableText(text, dialect)) {
          search.look(
              new CellCursor(pieces),
              dialect,
              delimiters.length() == 1 || dialect.delimiter() == Dialect.NONE);
        } catch (InvalidInputException misplacedQuotes) {
          // Either this is the wrong delimiter, or the reader will meet the fault again.
        }
      }
    }
    return search == null ? null : search.best;
  }

  private static @Nullable KnownRow search(ReadSettings options) {
    ModelColumns model = options.request().model();
    TableSchema schema = options.schema();
    Boolean header = options.style().header();
    if (model != null && schema != null && !model.hasNames()) {
      return schema.format().equals("table") && !Objects.equals(header, true)
          ? new KnownRow(row -> Math.min(1, widthAsFitted(row, model)), 1, 1, true, false)
          : null;
    }
    Set<String> names = options.request().askedNames(schema != null);
    if (names.isEmpty() || Objects.equals(header, false) || (model != null && schema == null)) {
      return null;
    }
    // Some of a model's names make a header too, so that the error can name what is missing.
    return new KnownRow(
        row ->
            (int)
                row.cells().stream()
                    .map(Messages::name)
                    .map(NameIndex::key)
                    .distinct()
                    .filter(names::contains)
                    .count(),
        schema == null ? names.size() : 1,
        names.size(),
        names.stream().noneMatch(ColumnRequest::hasLetter),
        true);
  }

  /** The row's width, with or without empty cells at its end, if it is like the fit's; else 0. */
  static int widthAsFitted(SampleRow row, ModelColumns model) {
    List<TableSchema.Column> fitted = Objects.requireNonNull(model.schema()).columns();
    IntPredicate isText =
        j ->
            row.kind(j) == CellKind.TEXT
                || (row.kind(j) == CellKind.AMOUNT
                    && fitted.stream()
                        .noneMatch(column -> column.unit().equals(Amount.in(row.cell(j)).unit())));
    return IntStream.of(row.size(), row.filledSize())
        .filter(width -> model.places(width, isText) != null)
        .findFirst()
        .orElse(0);
  }

  /** A header of one name shows no delimiter, unless it is R's, above quoted names of rows. */
  private static boolean suits(SampleRow row, SampleRow header, boolean alone) {
    return row.size() >= header.filledSize()
        && row.filledSize() <= header.size() + 1
        && (header.size() > 1 || alone || (row.firstIsQuoted() && row.size() == 2));
  }

  /** A row counts only above one of about its width, or a title's words could be names. */
  private void look(CellCursor cells, Dialect dialect, boolean alone) throws IOException {
    SampleRow found = null;
    int most = bestScore;
    boolean below = false;
    boolean fits = false;
    boolean closed = false;
    boolean numbers = false;
    boolean gap = false;
    for (int i = 0; i < ROWS && !((fits || (!needsRows && below)) && closed) && cells.next(); i++) {
      if (!cells.isEmpty()) {
        SampleRow row = SampleRow.of(cells, dialect, gap, false);
        if (!needsRows && !below && found != null && gap && found.count(CellKind.TEXT) > 0) {
          return; // Words above an empty line are a title.
        }
        int points = closed ? 0 : score.applyAsInt(row);
        numbers |= found != null && row.hasNumbers();
        // A title may mention the names too, and is narrower than the header or set apart from it.
        boolean afterTitle = found != null && !numbers && (gap || row.size() > found.size());
        below = points < most || (points == most && !afterTitle);
        found = below ? found : row;
        most = Math.max(most, points);
        fits = below && found != null && (fits || suits(row, found, alone));
        closed |= (onlyFirst && !row.isComment()) || (most == perfect && (numbers || !needsRows));
      }
      gap = cells.isEmpty();
    }
    if (found != null && (fits || !below || !needsRows)) {
      best = new Dialect(dialect.delimiter(), dialect.skipLines(), dialect.missing(), found);
      bestScore = most;
    }
  }
}
