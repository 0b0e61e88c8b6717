package io.github.hessketch.data.internal;

/** What a file may ask of a reader. docs/file-formats.md lists these. */
public final class Limits {
  public static final int ROWS = Integer.MAX_VALUE - 16;
  public static final int ENTRIES = Integer.MAX_VALUE - 16;
  public static final int COLUMNS = 10_000_000;
  public static final int TABLE_COLUMNS = 250_000;
  public static final int LINE_CHARACTERS = 8_000_000;
  public static final int NUMBER_CHARACTERS = 1100;
  public static final int NPY_HEADER_BYTES = 65_536;
  public static final int NPZ_ARRAYS = 16;

  /** Gzipped text that is larger than the heap may be this many times its packed size. */
  static final int UNPACKED_RATIO = 200;

  /** The most that gzip and zip can pack: a run of 258 bytes takes two bits. */
  static final long DEFLATE_RATIO = 1032;

  private Limits() {}
}
