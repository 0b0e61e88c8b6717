package io.github.hessketch.data.internal.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The header of a .npy file, which is a Python dictionary literal.
 *
 * @param type the type without its byte order, such as {@code f8}
 * @param order the byte order
 * @param fortranOrder whether the first index runs fastest
 * @param shape the length of each axis
 * @param length the bytes before the data
 */
public record NpyHeader(
    String type, ByteOrder order, boolean fortranOrder, List<Integer> shape, int length) {
  public static final String MAGIC = "\223NUMPY";

  static NpyHeader read(InputFile source, InputStream in) throws IOException {
    byte[] start = in.readNBytes(MAGIC.length());
    if (!new String(start, ISO_8859_1).equals(MAGIC)) {
      throw source.error(
          "this does not start as a .npy file does; if it is another format, pass --format");
    }
    byte[] version = readFully(in, 2);
    if (version[0] < 1 || version[0] > 3 || version[1] != 0) {
      throw source.error(
          ".npy version "
              + (version[0] & 0xff)
              + "."
              + (version[1] & 0xff)
              + " is not known; versions 1.0, 2.0 and 3.0 are");
    }
    int sizeBytes = version[0] == 1 ? 2 : 4;
    long size =
        ByteBuffer.wrap(Arrays.copyOf(readFully(in, sizeBytes), 8))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getLong();
    if (size > Limits.NPY_HEADER_BYTES) {
      throw source.error(
          "the .npy header claims " + size + " bytes; the limit is " + Limits.NPY_HEADER_BYTES);
    }
    String text = new String(readFully(in, (int) size), version[0] == 3 ? UTF_8 : ISO_8859_1);
    return new Parser(source, text).dictionary(MAGIC.length() + 2 + sizeBytes + (int) size);
  }

  static byte[] readFully(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }

  /** The number of elements, capped where no file could hold them. */
  long count() {
    double count = 1;
    for (int length : shape) {
      count = Math.min(count * length, 0x1p53);
    }
    return (long) count;
  }

  /** Written by hand: a regular expression would add to the start-up time of every solve. */
  private static final class Parser {
    private final InputFile source;
    private final String text;
    private int at;

    Parser(InputFile source, String text) {
      this.source = source;
      this.text = text;
    }

    NpyHeader dictionary(int length) {
      String type = null;
      Boolean fortranOrder = null;
      List<Integer> shape = null;
      expect("{");
      while (!accept("}")) {
        String key = string();
        expect(":");
        switch (key) {
          case "descr" -> type = type();
          case "fortran_order" -> fortranOrder = truth();
          case "shape" -> shape = tuple();
          default -> throw corrupt();
        }
        separator("}");
      }
      if (type == null || fortranOrder == null || shape == null || !text.substring(at).isBlank()) {
        throw corrupt();
      }
      boolean marked = !type.isEmpty() && "<>|=".indexOf(type.charAt(0)) >= 0;
      ByteOrder order = type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      return new NpyHeader(marked ? type.substring(1) : type, order, fortranOrder, shape, length);
    }

    private String type() {
      if (accept("[")) {
        throw source.error("this is a structured array; save a plain array of numbers");
      }
      return string();
    }

    private boolean truth() {
      if (accept("True")) {
        return true;
      }
      expect("False");
      return false;
    }

    private List<Integer> tuple() {
      List<Integer> lengths = new ArrayList<>();
      expect("(");
      while (!accept(")")) {
        int start = at;
        long length = 0;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
          length = 10 * length + (text.charAt(at++) - '0');
          if (length > Limits.ROWS) {
            throw source.error("an axis is longer than the limit of " + Limits.ROWS);
          }
        }
        if (at == start) {
          throw corrupt();
        }
        lengths.add((int) length);
        // Python 2 wrote an L after a long.
        accept("L");
        separator(")");
      }
      return lengths;
    }

    private String string() {
      char quote = accept("'") ? '\'' : accept("\"") ? '"' : 0;
      int end = quote == 0 ? -1 : text.indexOf(quote, at);
      if (end < 0) {
        throw corrupt();
      }
      String value = text.substring(at, end);
      at = end + 1;
      return value;
    }

    private void separator(String closer) {
      if (!accept(",") && !text.startsWith(closer, at)) {
        throw corrupt();
      }
    }

    private boolean accept(String token) {
      while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
        at++;
      }
      boolean found = text.startsWith(token, at);
      at += found ? token.length() : 0;
      return found;
    }

    private void expect(String token) {
      if (!accept(token)) {
        throw corrupt();
      }
    }

    private InvalidInputException corrupt() {
      return source.error("the .npy header is corrupt: " + Messages.quote(text.strip()));
    }
  }
}
