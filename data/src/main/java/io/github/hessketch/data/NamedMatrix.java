package io.github.hessketch.data;

import io.github.hessketch.linalg.LocalMatrix;
import java.util.List;

/**
 * A matrix as read from a file.
 *
 * @param matrix the numbers
 * @param columnNames one name for each column, or none if the file has no names
 * @param notes what the reader left out or assumed, to be shown to the user
 */
public record NamedMatrix(LocalMatrix matrix, List<String> columnNames, List<String> notes) {
  /** Copies the lists. */
  public NamedMatrix {
    columnNames = List.copyOf(columnNames);
    notes = List.copyOf(notes);
  }
}
