package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives a file's columns the roles that a {@link ColumnRequest} asks for. */
public final class ColumnSelection {
  private final InputFile source;
  private final FileColumns file;
  private final ColumnList list;
  private final @Nullable TableSchema schema;
  private final Map<ColumnRole, int[]> roles = new EnumMap<>(ColumnRole.class);
  private final BitSet taken = new BitSet();
  private final BitSet categorical = new BitSet();

  public ColumnSelection(InputFile source, ReadSettings options, FileColumns file) {
    this.source = source;
    this.file = file;
    list = new ColumnList(source, file);
    schema = options.schema();
    ColumnRequest request = options.request();
    for (ColumnRole role : ColumnRole.values()) {
      String named = request.lists().get(role);
      if (named != null && role != ColumnRole.FEATURES) {
        if (request.model() != null && (role == ColumnRole.OFFSET || role == ColumnRole.EXPOSURE)) {
          requireColumn(role, named);
        }
        take(role, list.resolve(role.option(), named, j -> file.holdsData(j, role.namesRows())));
      }
    }
    ModelColumns model = request.model();
    if (model != null && !model.targets().isEmpty() && !roles.containsKey(ColumnRole.TARGETS)) {
      model.targets().forEach(name -> requireColumn(ColumnRole.TARGETS, name));
      take(
          ColumnRole.TARGETS,
          model.targets().stream()
              .mapToInt(name -> list.resolve("--target", name, j -> true)[0])
              .toArray());
    }
    String chosen = request.lists().get(ColumnRole.FEATURES);
    int[] features =
        request.model() == null
            ? toFit(chosen, request.categorical())
            : toPredict(chosen, request.model());
    if (features.length == 0) {
      // A count of the rows is fitted if there is nothing else, as in a trend.
      features =
          file.counters().stream()
              .filter(j -> !taken.get(j) && !(options.isCompanion() && request.twoLabels()))
              .toArray();
    }
    if (features.length == 0 && options.isCompanion() && request.twoLabels()) {
      // The labels stand last, after any names of the rows.
      features =
          IntStream.range(0, file.width()).filter(j -> file.holdsData(j, true)).max().stream()
              .toArray();
    }
    if (features.length == 0) {
      throw source.error(
          "no column of numbers is left"
              + (roles.containsKey(ColumnRole.TARGETS) ? " beside the --target" : "")
              + (file.text().isEmpty() || options.isCompanion()
                  ? ""
                  : "; --categorical reads words"));
    }
    take(ColumnRole.FEATURES, features);
  }

  /** In a prediction the column's name may come from the model, and not from an option. */
  private void requireColumn(ColumnRole role, String column) {
    if (list.names().find(column).isEmpty() && !column.strip().matches("\\d+")) {
      throw source.error(
          "there is no column "
              + Messages.quote(column)
              + " for the "
              + plural(role)
              + "; "
              + list.known()
              + "; name another with "
              + role.option());
    }
  }

  private static String plural(ColumnRole role) {
    return String.valueOf(role.kind()).toLowerCase(Locale.ROOT) + "s";
  }

  /** The columns under these names that are to be categorical. A faulty list has none yet. */
  public static BitSet categorical(InputFile source, ColumnRequest request, List<String> names) {
    BitSet columns = new BitSet();
    if (!request.takesWords()) {
      return columns;
    }
    ColumnList list =
        new ColumnList(
            source,
            FileColumns.ofNumbers(names.stream().map(Messages::name).toList(), names.size()));
    if (request.model() != null) {
      request
          .model()
          .levels()
          .keySet()
          .forEach(name -> list.names().find(name).forEach(columns::set));
    } else if (request.categorical() != null) {
      try {
        Arrays.stream(list.resolve("--categorical", request.categorical(), j -> true))
            .forEach(columns::set);
      } catch (InvalidInputException reportedOnceTheHeaderIsSettled) {
        return columns;
      }
    }
    return columns;
  }

  private void take(ColumnRole role, int[] columns) {
    if (columns.length > 1 && role != ColumnRole.FEATURES && role != ColumnRole.TARGETS) {
      throw source.error(role.option() + " takes one column, not " + columns.length);
    }
    roles.put(role, columns);
    Arrays.stream(columns).forEach(taken::set);
  }

  private int[] free(String option, @Nullable String text, IntPredicate inRange) {
    return Arrays.stream(list.resolve(option, text, inRange)).filter(j -> !taken.get(j)).toArray();
  }

  /** A categorical column is a feature even if {@code chosen} does not have it. */
  private int[] toFit(@Nullable String chosen, @Nullable String levelled) {
    if (levelled != null) {
      int[] named = list.resolve("--categorical", levelled, j -> file.holdsData(j, true));
      Arrays.stream(named).forEach(j -> categorical.set(j, !taken.get(j)));
      if (categorical.isEmpty()) {
        throw source.error(
            "--categorical cannot be a column that has another role, such as the target");
      }
      int[] groups = roles.getOrDefault(ColumnRole.GROUPS, new int[0]);
      if (Arrays.stream(named).anyMatch(j -> groups.length > 0 && j == groups[0])) {
        source.note(
            "column "
                + Messages.column(file.names(), groups[0])
                + " is no predictor, since --fold-column names it");
      }
    }
    int[] features = free("--columns", chosen, j -> categorical.get(j) || file.holdsData(j, false));
    BitSet others = (BitSet) categorical.clone();
    Arrays.stream(features).forEach(others::clear);
    return IntStream.concat(Arrays.stream(features), others.stream()).toArray();
  }

  private int[] toPredict(@Nullable String chosen, ModelColumns model) {
    List<String> sources = model.sources();
    ModelMatch match = new ModelMatch(source, file, list, taken, model);
    int[] features = match.features(chosen);
    match.placed.forEach(this::take);
    for (int k = 0; k < sources.size(); k++) {
      categorical.set(features[k], model.levels().containsKey(sources.get(k)));
    }
    for (ColumnRole role : model.placed()) {
      if (!roles.containsKey(role)) {
        throw source.error(
            "it has no names, and not the columns of the fit; say where its "
                + plural(role)
                + " are with "
                + role.option());
      }
    }
    return features;
  }

  /** The columns of each role that has any. */
  public Map<ColumnRole, int[]> roles() {
    return roles;
  }

  public boolean isCategorical(int column) {
    return categorical.get(column);
  }

  /** Whether a column was in a range, or taken by default, and left out for what it holds. */
  public boolean isPassedOver(int column) {
    return list.passedOver().get(column) && !taken.get(column);
  }

  /** What a role's columns were in a model's fit, or nothing if they are not those columns. */
  public List<TableSchema.Column> asFitted(ColumnRole role) {
    TableSchema.Kind kind = role.kind();
    if (schema == null || kind == null || !schema.format().equals("table")) {
      return List.of();
    }
    int[] columns = Objects.requireNonNull(roles.get(role));
    List<TableSchema.Column> fitted =
        role == ColumnRole.FEATURES ? schema.predictors() : schema.columns(kind);
    boolean same =
        fitted.size() == columns.length
            && (role == ColumnRole.FEATURES
                || fitted
                    .get(0)
                    .name()
                    .equals(file.names().isEmpty() ? "" : file.name(columns[0])));
    return same ? fitted : List.of();
  }

  /** The file's width and the selected columns. The reader of each format adds the rest. */
  public TableSchema schema(Map<Integer, String> units, IntFunction<List<String>> headings) {
    List<TableSchema.Column> columns = new ArrayList<>();
    roles.forEach(
        (role, places) -> {
          for (int j : places) {
            TableSchema.Kind kind =
                role == ColumnRole.FEATURES && categorical.get(j)
                    ? TableSchema.Kind.CATEGORY
                    : role.kind();
            if (kind != null) {
              // Most headers are just the names, which need not be kept twice.
              List<String> cells = headings.apply(j);
              columns.add(
                  new TableSchema.Column(
                      file.names().isEmpty() ? "" : file.name(j),
                      j,
                      kind,
                      units.getOrDefault(j, ""),
                      cells.equals(List.of(file.name(j))) ? List.of() : cells,
                      List.of()));
            }
          }
        });
    return FileContents.plainSchema(file.width(), columns);
  }

  /**
   * Puts a role's values together with their names.
   *
   * @param words for those of the role's columns that were read as words, what their values stand
   *     for
   */
  public ColumnGroup group(ColumnRole role, LocalMatrix values, Map<Integer, List<String>> words) {
    int[] columns = Objects.requireNonNull(roles.get(role));
    Map<Integer, List<String>> coded = new TreeMap<>();
    for (int k = 0; k < columns.length; k++) {
      if (words.containsKey(k) || categorical.get(columns[k])) {
        coded.put(k, words.getOrDefault(k, List.of()));
      }
    }
    boolean named =
        !file.names().isEmpty() || (role == ColumnRole.FEATURES && !categorical.isEmpty());
    return new ColumnGroup(
        values, named ? Arrays.stream(columns).mapToObj(file::name).toList() : List.of(), coded);
  }
}
