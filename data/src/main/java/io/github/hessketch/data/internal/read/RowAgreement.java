package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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

  /** Two files that label their rows must agree on the labels. */
  static void checkKeys(FileContents first, FileContents second, List<String> notes) {
    for (String ours : first.marks().keys().keySet()) {
      for (String theirs : second.marks().keys().keySet()) {
        if (ours.equals(theirs)
            || (isSingle(ours, first, second) && isSingle(theirs, second, first))) {
          compare(first, ours, second, theirs, notes);
        }
      }
    }
  }

  /** Whether the other file has these labels neither under their name nor, in order, under any. */
  private static boolean isSingle(String name, FileContents file, FileContents other) {
    int[] keys = keys(file, name);
    return !other.marks().keys().containsKey(name)
        && other.marks().keys().values().stream().noneMatch(any -> Arrays.equals(any, keys));
  }

  private static int[] keys(FileContents file, String name) {
    return Objects.requireNonNull(file.marks().keys().get(name));
  }

  private static void compare(
      FileContents first,
      String ourName,
      FileContents second,
      String theirName,
      List<String> notes) {
    int[] ours = keys(first, ourName);
    int[] theirs = keys(second, theirName);
    int row = Arrays.mismatch(ours, theirs);
    if (row < 0 || ours.length != theirs.length) {
      return;
    }
    boolean namesakes = ourName.equals(theirName);
    boolean ourIndex = ourName.startsWith(RowMarks.INDEX);
    boolean theirIndex = theirName.startsWith(RowMarks.INDEX);
    // R counts from 1 and pandas from 0. Labels with nothing in common may be spelt differently.
    boolean disagree =
        (ourIndex && theirIndex)
            ? namesakes && !(counts(ours) && counts(theirs))
            : overlap(ours, theirs) && (namesakes || overlap(theirs, ours));
    String files = first.name() + " and " + second.name();
    String place =
        " in row " + (row + 1) + " of " + ourName + (namesakes ? "" : " and " + theirName);
    if (disagree && (namesakes || ourIndex || theirIndex)) {
      throw new InvalidInputException(
          files
              + " disagree"
              + place
              + "; put their rows in one order, or pass --ignore-index to pair them by position");
    }
    if (disagree) {
      notes.add(files + " differ" + place + "; their rows are paired by position");
    } else if (namesakes && !ourIndex) {
      notes.add(
          files
              + " have next to nothing in common in "
              + ourName
              + "; their rows are paired by position");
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
