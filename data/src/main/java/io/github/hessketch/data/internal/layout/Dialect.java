package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.MissingValues;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.data.internal.text.WordCursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a table's lines divide into cells.
 *
 * @param delimiter what separates cells, or {@link ReadSettings#SPACES}, or {@link #NONE}
 * @param skipLines the lines at the top that are not to be read
 * @param missing what marks a missing value
 * @param known the {@link KnownRow}, if one was found
 */
public record Dialect(
    char delimiter, int skipLines, MissingValues missing, @Nullable SampleRow known) {
  /** The delimiter of a table with one column: ASCII's unit separator. */
  static final char NONE = 0x1f;

  /** The delimiter of {@code 1,5, 2,5}: a comma with a space after it. */
  static final char COMMA_SPACE = 0x1e;

  /** In falling order of how surely each is a delimiter when it appears among numbers. */
  private static final String CANDIDATES = "\t;|," + ReadSettings.SPACES + NONE;

  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARACTERS = 1 << 20;
  private static final int LINE_PREFIX = 4000;

  public static Dialect detect(TextFile text, ReadSettings options) throws IOException {
    List<String> lines = sample(text, options.skipLines());
    int skipLines = options.skipLines();
    Character delimiter = options.style().delimiter();
    // Excel's hint, such as "sep=;".
    if (!lines.isEmpty()
        && lines.get(0).length() == 5
        && lines.get(0).startsWith("sep=")
        && "\t;|, ".indexOf(lines.get(0).charAt(4)) >= 0
        && skipLines == 0
        && text.head().startsWith("sep=")) {
      delimiter = delimiter == null ? lines.get(0).charAt(4) : delimiter;
      skipLines = 1;
    }
    // The fit's own delimiter comes first, unless it would only take each line for one cell.
    String fitted =
        options.schema() == null ? "" : options.schema().delimiter().replace("" + NONE, "");
    String candidates =
        delimiter == null ? fitted + CANDIDATES + COMMA_SPACE : delimiter.toString();
    Dialect found = KnownRow.find(text, candidates, skipLines, options);
    char chosen =
        found != null
            ? found.delimiter
            : delimiter != null ? delimiter : choose(text.source(), lines, options);
    chosen = chosen == ',' ? commaOrCommaSpace(text.source(), lines, options) : chosen;
    return new Dialect(
        chosen,
        skipLines,
        new MissingValues(options.style().missingValues()),
        found == null ? null : found.known);
  }

  char separator() {
    return delimiter == COMMA_SPACE ? ',' : delimiter;
  }

  boolean endsCell(char c) {
    return c == separator()
        || (c <= '\r'
            && (c == '\n' || c == '\r' || (c == '\t' && delimiter == ReadSettings.SPACES)));
  }

  /** Whether this may stand around a cell. */
  boolean pads(char c) {
    return c <= ' ' && c != '\n' && c != '\r' && (c != delimiter || c == ReadSettings.SPACES);
  }

  /** The starts of the first lines, without comments, and with one empty line for each gap. */
  private static List<String> sample(TextFile text, int skipLines) throws IOException {
    List<String> lines = new ArrayList<>();
    try (WordCursor words = new WordCursor(text, '#')) {
      long characters = 0;
      for (long seen = 0; lines.size() < SAMPLE_LINES && words.nextLine(); seen++) {
        String line = seen < skipLines || words.restLength() == 0 ? "" : words.rest(LINE_PREFIX);
        if (line.isBlank()) {
          if (!lines.isEmpty() && !lines.get(lines.size() - 1).isEmpty()) {
            lines.add("");
          }
        } else if (!line.startsWith("# ") && !line.equals("#")) {
          lines.add(line);
          characters += words.restLength();
          if (characters > SAMPLE_CHARACTERS && lines.size() >= 4) {
            break;
          }
        }
      }
    }
    return lines;
  }

  private static char choose(InputFile source, List<String> lines, ReadSettings options) {
    Map<Character, DelimiterTrial> viable = new LinkedHashMap<>();
    for (int k = 0; k < CANDIDATES.length(); k++) {
      char candidate = CANDIDATES.charAt(k);
      viable.put(candidate, DelimiterTrial.of(lines, candidate));
    }
    int most = viable.values().stream().mapToInt(DelimiterTrial::rows).max().orElse(0);
    char common = commonest(lines);
    // A word such as "Zone 1" splits into a number at a space.
    if (most == 0
        || (options.request().takesWords()
            && common != NONE
            && "\t;|,"
                .chars()
                .allMatch(mark -> DelimiterTrial.of(lines, (char) mark).rows() * 2 <= most)
            && DelimiterTrial.of(lines, common).rows() == 0)) {
      return common;
    }
    viable.values().removeIf(trial -> 2 * trial.rows() <= most);
    DelimiterTrial first = viable.values().iterator().next();
    DelimiterTrial best =
        viable.values().stream().filter(DelimiterTrial::isAllNumbers).findFirst().orElse(first);
    DelimiterTrial comma = viable.get(',');
    DelimiterTrial spaces = viable.get(ReadSettings.SPACES);
    if (comma != null && first.delimiter() == ',') {
      best =
          spaces != null && 2 * spaces.insideRows() > spaces.rows()
              ? commaOrSpaces(source, comma, spaces)
              : comma;
    }
    DelimiterTrial single = viable.get(NONE);
    boolean mayGroup = best.delimiter() == ',' || best.delimiter() == ReadSettings.SPACES;
    return mayGroup && single != null && single.rows() >= best.rows() && !best.hasHeader()
        ? splitOrNot(source, lines, best, single, options)
        : best.delimiter();
  }

  /** Where no numbers are in sight, the layout or its error message still needs the cells. */
  private static char commonest(List<String> lines) {
    for (char candidate : new char[] {'\t', ';', '|', ','}) {
      if (2 * lines.stream().filter(line -> line.indexOf(candidate) >= 0).count()
          > lines.stream().filter(line -> !line.isEmpty()).count()) {
        return candidate;
      }
    }
    return NONE;
  }

  /** Lines such as {@code 12,5} or {@code 12 500} are two numbers or one. */
  private static char splitOrNot(
      InputFile source,
      List<String> lines,
      DelimiterTrial split,
      DelimiterTrial single,
      ReadSettings options) {
    boolean comma = split.delimiter() == ',';
    String asSeveral = "--delimiter " + (comma ? "comma" : "space");
    boolean doubtful =
        single.rows() > split.rows()
            || (options.isCompanion() && comma && split.width() == 2)
            || lines.stream().anyMatch(line -> line.matches(".*\\d[, ]0\\d.*"));
    if (options.style().decimal() != null) {
      return doubtful || single.hasHeader() || (comma && options.style().decimal() == ',')
          ? NONE
          : split.delimiter();
    }
    if (single.hasHeader()) {
      source.note("read as one column, as its header suggests; if it has more, pass " + asSeveral);
      return NONE;
    }
    if (doubtful) {
      throw source.error(
          "a line such as "
              + Messages.quote(
                  lines.stream()
                      .filter(LenientNumbers::isNumber)
                      .max(Comparator.comparingInt(String::length))
                      .orElse("1,5"))
              + " may be one number or several; pass --decimal comma or --decimal point for one, or "
              + asSeveral);
    }
    if (split.width() == 2) {
      source.note(
          "read as two columns; if each line is one number, pass "
              + (comma ? "--decimal comma" : "--delimiter semicolon"));
    }
    return split.delimiter();
  }

  /** Lines such as {@code 1,5, 2,5} are two numbers or four. */
  private static char commaOrCommaSpace(
      InputFile source, List<String> lines, ReadSettings options) {
    if (lines.stream().noneMatch(line -> line.contains(", "))) {
      return ',';
    }
    List<String> marked = lines.stream().map(line -> line.replace(", ", "" + COMMA_SPACE)).toList();
    DelimiterTrial joined = DelimiterTrial.of(marked, COMMA_SPACE);
    DelimiterTrial split = DelimiterTrial.of(lines, ',');
    boolean doubtful =
        joined.rows() >= split.rows()
            && joined.insideRows() == joined.rows()
            && joined.isEven()
            && !(split.hasHeader() && split.isEven())
            && marked.stream()
                .anyMatch(
                    line ->
                        DelimiterTrial.split(line.replace("\"", "x"), COMMA_SPACE).stream()
                            .anyMatch(cell -> cell.contains(",") && LenientNumbers.isNumber(cell)));
    if (doubtful && (joined.hasHeader() || Objects.equals(options.style().decimal(), ','))) {
      return COMMA_SPACE;
    }
    if (doubtful && options.style().delimiter() == null) {
      throw source.error(
          "a comma without a space may be a decimal mark or end a cell; pass --decimal comma or --delimiter comma");
    }
    return ',';
  }

  private static DelimiterTrial commaOrSpaces(
      InputFile source, DelimiterTrial comma, DelimiterTrial spaces) {
    if (!spaces.isAllNumbers() && comma.hasHeader() == spaces.hasHeader()) {
      throw source.error(
          "the cells may be separated by commas or by spaces; pass --delimiter comma or --delimiter space");
    }
    return spaces.isAllNumbers() || spaces.hasHeader() ? spaces : comma;
  }
}
