package io.github.hessketch.data.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LenientNumbersTest {
  private static double plain(String text, char mark) {
    return DecimalParser.parse(text.toCharArray(), 0, text.length(), mark);
  }

  @Test
  void agreesWithTheJdkToTheLastBit() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20_000; trial++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-8, 12));
      String format = "%." + random.nextInt(19) + (random.nextBoolean() ? "f" : "e");
      String text = String.format(Locale.ROOT, format, value);
      assertThat(plain(text, '.')).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(plain(text.replace('.', ','), ',')).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void roundsCorrectlyNextToATie() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 20_000; trial++) {
      double below = Math.pow(10, random.nextDouble(-6, 20));
      BigDecimal tie = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
      RoundingMode mode = random.nextBoolean() ? RoundingMode.UP : RoundingMode.DOWN;
      String text = tie.round(new MathContext(random.nextInt(16, 22), mode)).toString();
      assertThat(plain(text, '.')).as(text).isEqualTo(Double.parseDouble(text));
    }
    assertThat(plain("1e-4294967296", '.')).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "-", ".", "1e", "1e+", "e5", "1d", "2f", "0x10", "0x1p3", "1.2.3", "1-2", "12,34",
        "1,2345", "0,123", "1 2", "NaN", "--1"
      })
  void refusesWhatOnlyLooksLikeANumber(String text) {
    assertThat(LenientNumbers.lenient(text, '.')).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1,234,567.5 | . | 1234567.5",
        "-1.234,5 | , | -1234.5",
        "1 234,5 | , | 1234.5",
        "1'234.5 | . | 1234.5",
        "12,34,567 | . | 1234567",
        "−2.5 | . | -2.5",
        "１２．５ | . | 12.5",
        "1.5D-1 | . | 0.15",
        "TRUE | . | 1",
        "5. | . | 5"
      })
  void readsWhatPeopleWrite(String text, char mark, double expected) {
    assertThat(LenientNumbers.lenient(text, mark)).isEqualTo(expected);
  }
}
