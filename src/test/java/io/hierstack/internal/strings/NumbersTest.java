package io.hierstack.internal.strings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** The quick parser and printer against the JDK. */
class NumbersTest {
  @Test
  void parsingRoundsAsTheJdkDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      String digits = Long.toString(random.nextLong() >>> (1 + random.nextInt(63)));
      String text =
          "-" + new StringBuilder(digits).insert(random.nextInt(digits.length() + 1), '.');
      text += i % 4 == 0 ? "e" + (random.nextInt(700) - 350) : "";
      double expected = Double.parseDouble(text);
      assertThat(Numbers.parse(text)).as(text).isEqualTo(expected);
      assertThat(Numbers.parse(text.replace('.', ','), ',')).as(text).isEqualTo(expected);
      assertThat(Numbers.parsePlain("1" + text + "1", 1, text.length() + 1, '.'))
          .isEqualTo(expected);
      assertThat(Numbers.parse(Numbers.format(expected))).as(text).isEqualTo(expected);
    }
  }

  @Test
  void appendingGivesTheSameTextAtEverySizeAndLength() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      double scale = Math.pow(10, random.nextInt(13));
      double value = Math.rint(random.nextGaussian() * Math.pow(10, random.nextInt(17))) / scale;
      StringBuilder text = new StringBuilder("0,");
      Numbers.append(text, value);
      assertThat(text).hasToString("0," + Numbers.format(value));
    }
  }

  @Test
  void printingIsShortest() {
    assertThat(Numbers.format(2e23)).isEqualTo("2.0E23");
    assertThat(Numbers.format(0.1)).isEqualTo("0.1");
    assertThat(Numbers.format(-3)).isEqualTo("-3");
  }
}
