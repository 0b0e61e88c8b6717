package io.github.hessketch.data.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.hessketch.data.internal.InputFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file of text in a known encoding.
 *
 * @param source the file
 * @param charset its encoding
 * @param markBytes the length of its byte-order mark
 * @param isGuessed whether UTF-8 is only assumed
 * @param head its first characters, for recognising the format
 */
public record TextFile(
    InputFile source, Charset charset, int markBytes, boolean isGuessed, String head) {
  /** Byte-order marks; UTF-32's comes first because it begins like UTF-16's. */
  private static final String[][] MARKS = {
    {"\377\376\0\0", "UTF-32LE"},
    {"\0\0\376\377", "UTF-32BE"},
    {"\357\273\277", "UTF-8"},
    {"\377\376", "UTF-16LE"},
    {"\376\377", "UTF-16BE"},
  };

  /** What spreadsheets write, by region, when they do not write Unicode. */
  private static final List<String> LEGACY =
      List.of(
          "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 windows-1256 windows-1257 x-windows-874 windows-31j GBK Big5 x-windows-949 x-MacRoman IBM850"
              .split(" ", -1));

  /** Each is sought in every encoding, and a few are enough to tell these apart. */
  private static final int TELLING_WORDS = 100;

  public static TextFile of(InputFile source, byte[] head, @Nullable Charset stated) {
    String start = new String(head, 0, Math.min(head.length, 4), ISO_8859_1);
    for (String[] mark : MARKS) {
      if (start.startsWith(mark[0])) {
        return of(source, head, Charset.forName(mark[1]), mark[0].length(), false);
      }
    }
    Charset charset = stated != null ? stated : unmarkedUtf16(head);
    if (charset == null && looksBinary(head)) {
      throw source.error("this is neither text nor a .npy or .npz file");
    }
    return of(source, head, charset == null ? UTF_8 : charset, 0, charset == null);
  }

  private static TextFile of(
      InputFile source, byte[] head, Charset charset, int mark, boolean guessed) {
    return new TextFile(
        source, charset, mark, guessed, new String(head, mark, head.length - mark, charset));
  }

  /** Digits in UTF-16 have a zero in every other byte. */
  private static @Nullable Charset unmarkedUtf16(byte[] head) {
    int length = Math.min(head.length, 4096);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) <= length / 4 || Math.min(zeros[0], zeros[1]) > length / 50) {
      return null;
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }

  public static boolean looksBinary(byte[] head) {
    int length = Math.min(head.length, 4096);
    int controls = 0;
    for (int i = 0; i < length; i++) {
      controls += head[i] >= 0 && head[i] < ' ' && !Character.isWhitespace(head[i]) ? 1 : 0;
    }
    return controls > 2 + length / 25;
  }

  /**
   * This text in the encoding that shows most of these words. Among equals, the one of a model's
   * fit comes first, and then Windows-1252.
   */
  public TextFile inLegacyEncoding(byte[] start, String fitted, List<String> words) {
    List<String> telling =
        words.stream()
            .filter(word -> word.chars().anyMatch(c -> c > '~'))
            .limit(TELLING_WORDS)
            .toList();
    List<String> names = new ArrayList<>(telling.isEmpty() ? LEGACY.subList(0, 1) : LEGACY);
    if (!fitted.startsWith("UTF") && fitted.matches("[a-zA-Z0-9][\\w.:+-]*")) {
      names.add(0, fitted);
    }
    return names.stream()
        .filter(Charset::isSupported)
        .map(name -> of(source, start, Charset.forName(name), 0, false))
        .max(Comparator.comparingLong(text -> telling.stream().filter(text.head::contains).count()))
        .orElseThrow();
  }

  /** Opens the text after its byte-order mark. Malformed bytes raise an exception. */
  public Reader open() throws IOException {
    InputStream in = new BufferedInputStream(source.open(), 1 << 16);
    try {
      in.readNBytes(markBytes);
    } catch (IOException e) {
      in.close();
      throw e;
    }
    return new InputStreamReader(
        in, charset.newDecoder().onUnmappableCharacter(CodingErrorAction.REPLACE));
  }
}
