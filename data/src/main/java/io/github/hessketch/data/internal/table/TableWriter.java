package io.github.hessketch.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.layout.CellKind;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.List;

/** Writes CSV in UTF-8, with enough digits to read every number back exactly. */
public final class TableWriter {
  private TableWriter() {}

  public static void write(
      OutputStream out, LocalMatrix matrix, List<String> rowNames, List<String> columnNames)
      throws IOException {
    CsvWriter writer =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .build(new OutputStreamWriter(out, UTF_8));
    List<String> cells = new ArrayList<>();
    if (!rowNames.isEmpty()) {
      cells.add("name");
    }
    if (!rowNames.isEmpty() || !columnNames.isEmpty()) {
      for (int j = 0; j < matrix.columns(); j++) {
        cells.add(columnNames.isEmpty() ? "value" + (j + 1) : asText(columnNames.get(j)));
      }
      writer.writeRecord(cells);
    }
    double[] row = new double[matrix.columns()];
    for (int i = 0; i < matrix.rowCount(); i++) {
      cells.clear();
      if (!rowNames.isEmpty()) {
        cells.add(asText(rowNames.get(i)));
      }
      matrix.copyRow(i, row);
      for (double value : row) {
        cells.add(Double.toString(value));
      }
      writer.writeRecord(cells);
    }
    writer.flush();
  }

  /**
   * Puts an apostrophe before whatever would be taken for a formula or a number. That includes the
   * text after a semicolon, where many locales' spreadsheets start a new cell.
   */
  public static String asText(String name) {
    String text = Messages.printable(name).strip().replaceAll(";(?=[\\s\"]*[-=+@＝＋－＠])", ";'");
    boolean plain = CellKind.of(text) == CellKind.TEXT && "-=+@#＝＋－＠\"".indexOf(text.charAt(0)) < 0;
    return plain ? text : "'" + text;
  }
}
