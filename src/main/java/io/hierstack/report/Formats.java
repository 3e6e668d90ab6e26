package io.hierstack.report;

import io.hierstack.internal.strings.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;

/** Numbers as a reader wants them in sentences and tables. */
final class Formats {
  private Formats() {}

  /** Avoids {@link String#format}, which is slow in a fresh JVM for a table of many cells. */
  static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "–" : value > 0 ? "Inf" : "−Inf";
    }
    return Math.abs(value) >= 1e12
        ? Text.format("%.2e", value)
        : plain(BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN));
  }

  static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return fixed(value, 0);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 9 ? rounded.toString() : plain(rounded);
  }

  /** "12.3 (SE 4.5)". */
  static String withSe(double value, double se) {
    int decimals = se > 0 && se < 0.5 ? 2 : 1;
    return fixed(value, decimals)
        + (Double.isFinite(se) ? " (SE " + fixed(se, decimals) + ")" : "");
  }

  /** An interval of weights: "(0.12–0.55)". */
  static String range(double low, double high) {
    return "(" + fixed(low, 2) + "–" + fixed(high, 2) + ")";
  }

  /** Only none is "0%", and only all is "100%". */
  static String percent(double share) {
    if (share > 0 && share < 0.005) {
      return "under 1%";
    }
    return share >= 0.995 && share < 1 - 1e-9 ? "over 99%" : fixed(100 * share, 0) + "%";
  }

  static String whole(long count) {
    return Text.format("%,d", count);
  }

  static String date(double daysSince1970) {
    return LocalDate.ofEpochDay((long) Math.floor(daysSince1970)).toString();
  }

  private static String plain(BigDecimal value) {
    return value.toPlainString().replace('-', '−');
  }
}
