package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.TableSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a model's columns among those of new rows: by name if both have names, else by place. */
final class ModelMatch {
  /** The columns of those {@link ModelColumns#placed} roles that were found. */
  final Map<ColumnRole, int[]> placed = new EnumMap<>(ColumnRole.class);

  private final InputFile source;
  private final FileColumns file;
  private final ColumnList list;
  private final BitSet taken;
  private final ModelColumns model;
  private final @Nullable TableSchema schema;

  /** The {@code taken} columns have other roles. */
  ModelMatch(
      InputFile source, FileColumns file, ColumnList list, BitSet taken, ModelColumns model) {
    this.source = source;
    this.file = file;
    this.list = list;
    this.taken = taken;
    this.model = model;
    schema = model.schema();
  }

  /** The column for each of {@link ModelColumns#sources}, among any that the user has chosen. */
  int[] features(@Nullable String chosen) {
    return !file.names().isEmpty() && model.hasNames()
        ? byName(model.sources(), offered(chosen, j -> true))
        : byPlace(chosen);
  }

  private int[] offered(@Nullable String chosen, IntPredicate inRange) {
    return Arrays.stream(list.resolve("--columns", chosen, inRange))
        .filter(j -> !taken.get(j))
        .toArray();
  }

  private int[] byPlace(@Nullable String chosen) {
    List<TableSchema.Column> fitted =
        schema == null || chosen != null ? List.of() : schema.predictors();
    int[] known = fitted.isEmpty() || model.hasNames() ? new int[0] : whereFitted();
    if (known.length > 0) {
      return known;
    }
    int[] offered = offered(chosen, j -> file.holdsData(j, !model.levels().isEmpty()));
    if (offered.length != model.sourceCount()) {
      throw source.error(
          "it has "
              + Messages.count(offered.length, "column")
              + " of data, but the model needs "
              + model.sourceCount()
              + ", and there are no names to match; choose them with --columns");
    }
    int[] places = fitted.stream().mapToInt(TableSchema.Column::place).toArray();
    int[] sorted = Arrays.stream(places).sorted().toArray();
    if (model.hasNames() && !Arrays.equals(places, sorted)) {
      throw source.error(
          "its columns have no names, and the model has another order than the file of its fit; add a header, or list with --columns those that hold "
              + Messages.list(model.sources().stream().map(Messages::quote).toList()));
    }
    if (model.hasNames()) {
      source.note("its columns have no names, so they are taken in the model's order");
    }
    return fitted.isEmpty()
        ? offered
        : Arrays.stream(places).map(place -> offered[Arrays.binarySearch(sorted, place)]).toArray();
  }

  /**
   * Takes a nameless fit's columns from their places, or returns none if the file is unlike its.
   */
  private int[] whereFitted() {
    TableSchema fit = Objects.requireNonNull(schema);
    // An index is one of the fit's columns only if that had an unused one in front.
    boolean inFront = fit.columns().stream().anyMatch(column -> column.place() == 0);
    int[] all =
        IntStream.range(0, file.width()).filter(j -> !(inFront && file.index().get(j))).toArray();
    Map<Integer, Integer> places = model.places(all.length, j -> file.text().get(all[j]));
    if (places == null) {
      return new int[0];
    }
    Function<List<TableSchema.Column>, int[]> find =
        some ->
            some.stream().mapToInt(column -> all[places.getOrDefault(column.place(), 0)]).toArray();
    int[] features = find.apply(fit.predictors());
    if (Arrays.stream(features).anyMatch(taken::get)) {
      return new int[0];
    }
    model
        .placed()
        .forEach(
            role -> placed.put(role, find.apply(fit.columns(Objects.requireNonNull(role.kind())))));
    if (all.length
        > features.length
            + taken.cardinality()
            + placed.values().stream().mapToInt(some -> some.length).sum()) {
      source.note(
          "took the predictors from where the fit had them: "
              + Messages.listed(
                  "column",
                  Arrays.stream(features)
                      .mapToObj(j -> Messages.column(file.names(), j))
                      .toList()));
    }
    return features;
  }

  /** A name that the model has several times is matched in order. */
  private int[] byName(List<String> sources, int[] offered) {
    BitSet left = new BitSet();
    Arrays.stream(offered).forEach(left::set);
    int[] features = new int[sources.size()];
    List<String> loose = new ArrayList<>();
    for (int k : list.names().exactFirst(sources)) {
      String name = sources.get(k);
      List<Integer> found = list.names().find(name).stream().filter(left::get).toList();
      if (found.isEmpty()) {
        throw source.error(
            "the model needs a column "
                + Messages.quote(name)
                + (list.names().find(name).stream()
                        .anyMatch(j -> Arrays.stream(offered).noneMatch(other -> other == j))
                    ? ", which --columns or --offset takes away"
                    : "; " + list.known()));
      }
      if (found.size() > 1
          && found.size() > Collections.frequency(sources.subList(k, sources.size()), name)) {
        throw source.error(ColumnList.twins(found, name) + "; leave one out with --columns");
      }
      features[k] = found.get(0);
      left.clear(features[k]);
      if (!file.name(features[k]).equals(name)) {
        loose.add(
            Messages.quote(file.name(features[k])) + " for the model's " + Messages.quote(name));
      }
    }
    if (!loose.isEmpty()) {
      source.note("took " + Messages.listed("column", loose));
    }
    return features;
  }
}
