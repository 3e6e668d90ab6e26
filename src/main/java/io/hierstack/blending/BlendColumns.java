package io.hierstack.blending;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.predictive.Predictive;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The columns of numbers that summarise a blended forecast, the same in every front end. */
public final class BlendColumns {
  /** The column that names the likeliest class. */
  public static final String LIKELIEST = "class";

  private final List<String> classes;
  private final double[] levels;

  /** The classes' probabilities if there are any; else the mean, the sd and these quantiles. */
  public BlendColumns(List<String> classes, double... levels) {
    if (Arrays.stream(levels).filter(p -> p >= 0 && p <= 1).distinct().count() < levels.length) {
      throw new InputException("--quantiles takes different numbers from 0 to 1, such as 0.1,0.9.");
    }
    this.classes = classes;
    this.levels = levels.clone();
  }

  /** The quantiles that are written unless others are asked for. */
  public static double[] usualLevels() {
    return new double[] {0.05, 0.5, 0.95};
  }

  public List<String> names() {
    if (!classes.isEmpty()) {
      return classes.stream().map(name -> "p_" + name).toList();
    }
    List<String> names = new ArrayList<>(List.of("mean", "sd"));
    Arrays.stream(levels).forEach(level -> names.add(quantileName(level)));
    return names;
  }

  /** One value for each of the {@link #names}. */
  public double[] values(Predictive forecast) {
    if (!classes.isEmpty()) {
      double[] probabilities = new double[classes.size()];
      Arrays.setAll(probabilities, c -> Math.exp(forecast.logDensity(c)));
      return probabilities;
    }
    double[] values = new double[2 + levels.length];
    values[0] = forecast.mean();
    values[1] = forecast.sd();
    for (int j = 0; j < levels.length; j++) {
      values[2 + j] = forecast.quantile(levels[j]);
    }
    return values;
  }

  /** q05, q50, q02.5: the percentage, with two digits before any point. */
  private static String quantileName(double level) {
    BigDecimal percent = BigDecimal.valueOf(level).movePointRight(2).stripTrailingZeros();
    return Text.format("q%s%s", level < 0.1 ? "0" : "", percent.toPlainString());
  }
}
