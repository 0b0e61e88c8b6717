package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Checks what tables of equal length say about their rows, before these are paired by position. */
final class RowAgreement {
  private RowAgreement() {}

  /** A first row of 0 in every file may be the header that pandas gives a single column. */
  static void checkFirstRows(List<FileContents> files, List<String> notes) {
    FileContents odd = null;
    for (FileContents file : files) {
      if (file.marks().first() == RowMarks.FirstRow.DATA) {
        return;
      }
      odd = file.marks().first() == RowMarks.FirstRow.ZERO ? odd : file;
    }
    if (odd != null && files.size() > 1) {
      throw new InvalidInputException(
          odd.name()
              + ": the 0 at the top may be the column's name or data; pass --header or --no-header");
    }
    if (odd != null || files.size() > 1) {
      notes.add(
          files.get(0).name()
              + ": read the 0 at the top as data; if it is the column's name, pass --header");
    }
  }

  /** Two files that both have an index, or labels under one name, must agree on them. */
  static void checkKeys(FileContents first, FileContents second) {
    for (Map.Entry<String, int[]> keys : first.marks().keys().entrySet()) {
      int[] ours = keys.getValue();
      int[] theirs = second.marks().keys().getOrDefault(keys.getKey(), ours);
      int row = Arrays.mismatch(ours, theirs);
      if (row < 0 || ours.length != theirs.length) {
        continue;
      }
      // R counts from 1 and pandas from 0. Labels with nothing in common are only spelt
      // differently.
      boolean index = keys.getKey().startsWith(RowMarks.INDEX);
      if (index ? !(counts(ours) && counts(theirs)) : overlap(ours, theirs)) {
        throw new InvalidInputException(
            first.name()
                + " and "
                + second.name()
                + " disagree in row "
                + (row + 1)
                + " of "
                + keys.getKey()
                + "; put their rows in one order, or pass --ignore-index to pair them by position");
      }
    }
  }

  private static boolean counts(int[] keys) {
    return (keys[0] == 0 || keys[0] == 1)
        && IntStream.range(0, keys.length).allMatch(i -> keys[i] == keys[0] + i);
  }

  /** Hashes of long files meet by chance, so a few in common are not enough. */
  private static boolean overlap(int[] ours, int[] theirs) {
    int[] sorted = Arrays.stream(theirs).sorted().toArray();
    return Arrays.stream(ours).filter(key -> Arrays.binarySearch(sorted, key) >= 0).count()
        > ours.length / 10;
  }
}
