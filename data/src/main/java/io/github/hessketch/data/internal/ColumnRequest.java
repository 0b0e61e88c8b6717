package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a file's columns are wanted, and as what.
 *
 * @param lists for each role that was given columns, their names, numbers and ranges
 * @param categorical the features that hold levels
 * @param twoLabels whether the target may be two words
 * @param weighted whether the rows have weights, in this file or another
 * @param model the features that a fitted model needs, if the file is read to predict
 */
public record ColumnRequest(
    Map<ColumnRole, String> lists,
    @Nullable String categorical,
    boolean twoLabels,
    boolean weighted,
    @Nullable ModelColumns model) {
  /** Every column of numbers, as a feature. */
  public static final ColumnRequest ALL = new ColumnRequest(Map.of(), null, false, false, null);

  private static final Pattern SEPARATOR = Pattern.compile(",|\\.\\.");

  /** Refuses a list of columns that is blank. */
  public static String checked(String option, String list) {
    if (list.isBlank()) {
      throw new InvalidInputException(option + " needs a column's name or number");
    }
    return list;
  }

  /** This request with the columns for one more role, unless {@code list} is null. */
  public ColumnRequest with(ColumnRole role, @Nullable String list) {
    if (list == null) {
      return this;
    }
    Map<ColumnRole, String> more = new HashMap<>(lists);
    more.put(role, list);
    return new ColumnRequest(more, categorical, twoLabels, weighted, model);
  }

  /** Whether there is anything to select. */
  boolean selects() {
    return !lists.isEmpty() || categorical != null || model != null;
  }

  /** Whether some of the data may be words, so that a table need not have any numbers. */
  public boolean takesWords() {
    return categorical != null || twoLabels || (model != null && !model.levels().isEmpty());
  }

  /**
   * The {@link NameIndex#key} of each name that is asked for. What an option gives without a letter
   * is more likely a position, and so is a model's name unless it is {@code certain}.
   */
  public Set<String> askedNames(boolean certain) {
    Stream<String> stated =
        Stream.concat(lists.values().stream(), Stream.ofNullable(categorical))
            .flatMap(SEPARATOR::splitAsStream)
            .filter(ColumnRequest::hasLetter);
    Stream<String> fitted =
        model == null
            ? Stream.empty()
            : model.sources().stream().filter(name -> certain || hasLetter(name));
    return Stream.concat(stated, fitted).map(NameIndex::key).collect(Collectors.toSet());
  }

  public static boolean hasLetter(String name) {
    return name.chars().anyMatch(Character::isLetter);
  }

  /** Whether one of these cells is a name that is asked for, which makes their row a header. */
  public boolean asksForAnyOf(List<String> cells) {
    return cells.stream().map(NameIndex::key).anyMatch(askedNames(false)::contains);
  }
}
