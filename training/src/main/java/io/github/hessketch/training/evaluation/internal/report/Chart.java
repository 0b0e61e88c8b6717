package io.github.hessketch.training.evaluation.internal.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** What a plot shows. */
public record Chart(Style style, String title, String xLabel, String yLabel, List<Series> series) {
  /** Files get two pixels per point, to stay sharp on dense screens. */
  private static final int FILE_SCALE = 2;

  /** How the series are drawn. */
  public enum Style {
    /** Marked points joined by lines, on a logarithmic y axis. */
    CONVERGENCE,
    /** Bare lines on a logarithmic y axis. */
    CURVE,
    /** Bars that rise from zero, on a y axis from 0 to 100. */
    BARS,
    /** A filled curve on a logarithmic x axis, and a y axis from 0 to 100. */
    RANKING,
    /** Bare lines on a logarithmic x axis. Those without a name are grey, and not in the legend. */
    PATH
  }

  /** One named line. Points that the axis cannot show are left out. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Series(String name, double[] x, double[] y) {
    /** The values at x = 1, 2, ... */
    public static Series counted(String name, double[] y) {
      double[] x = new double[y.length];
      Arrays.setAll(x, i -> i + 1);
      return new Series(name, x, y);
    }
  }

  public BufferedImage image() {
    return new ChartPainter(this).paint(1);
  }

  public byte[] png() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // Given a plain stream, ImageIO would buffer in the temporary folder.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(new ChartPainter(this).paint(FILE_SCALE), "png", out);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return bytes.toByteArray();
  }
}
