package io.hierstack.predictive;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One way to read a column's name as a part of a model's prediction. Names of models and classes
 * may hold underscores, so a column can have several readings.
 *
 * @param detail a class, or the number that gives a quantile's level; otherwise empty
 */
record Header(String column, Rule rule, String model, String detail) {
  enum Part {
    MEAN,
    SD,
    VARIANCE,
    DF,
    QUANTILE,
    /** The chance of the positive class. */
    CHANCE,
    /** The chance of a named class. */
    CLASS,
    /** Belongs to the model but makes no forecast, as a bound of unknown level does not. */
    UNUSABLE
  }

  /** Whose names these are. Where a model has a part under two conventions, the earlier counts. */
  enum Convention {
    OURS,
    NIXTLA,
    TIDYMODELS,
    FABLE,
    /** Names that ordinary inputs have too, such as p10_income. */
    GENERIC
  }

  /** How a quantile's number is written. */
  enum Level {
    NONE,
    PERCENT,
    FRACTION,
    PERCENT_OR_FRACTION,
    LOWER_END,
    UPPER_END,
    MEDIAN
  }

  /** In a template, NAME stands for a model, CLASS for a class, and # for a number. */
  record Rule(Convention convention, Part part, Level level, List<Pattern> patterns) {
    Rule(Convention convention, Part part, String template) {
      this(convention, part, Level.NONE, compile(template));
    }

    Rule(Convention convention, Level level, String template) {
      this(convention, Part.QUANTILE, level, compile(template));
    }
  }

  /** The most underscores that a name is tried with, when a model's and a class's are adjacent. */
  private static final int MOST_UNDERSCORES = 12;

  /** The column named for a model alone, once it is known to hold its point forecasts. */
  static final Rule BARE_MEAN = new Rule(Convention.NIXTLA, Part.MEAN, "NAME");

  /** The same column beside the ends of intervals. */
  static final Rule BARE_MEDIAN = new Rule(Convention.NIXTLA, Level.MEDIAN, "NAME");

  /** A long table's columns take these forms without the final {@code _NAME}. */
  private static final List<Rule> RULES =
      List.of(
          new Rule(Convention.OURS, Part.MEAN, "mean_NAME"),
          new Rule(Convention.OURS, Part.SD, "sd_NAME"),
          new Rule(Convention.OURS, Part.DF, "df_NAME"),
          new Rule(Convention.OURS, Level.PERCENT_OR_FRACTION, "q#_NAME"),
          new Rule(Convention.OURS, Part.CHANCE, "p_NAME"),
          new Rule(Convention.OURS, Part.CLASS, "p_NAME_CLASS"),
          new Rule(Convention.NIXTLA, Level.LOWER_END, "NAME-lo-#"),
          new Rule(Convention.NIXTLA, Level.UPPER_END, "NAME-hi-#"),
          new Rule(Convention.NIXTLA, Level.MEDIAN, "NAME-median"),
          new Rule(Convention.NIXTLA, Level.PERCENT, "NAME-q-#"),
          new Rule(Convention.NIXTLA, Level.FRACTION, "NAME_ql#"),
          new Rule(Convention.TIDYMODELS, Part.UNUSABLE, "\\.pred_(class|lower|upper)_NAME"),
          new Rule(Convention.TIDYMODELS, Part.MEAN, "\\.pred_(?!(class|lower|upper)_)NAME"),
          new Rule(Convention.TIDYMODELS, Part.CLASS, "\\.pred_(?!class_)CLASS_NAME"),
          new Rule(Convention.FABLE, Part.MEAN, "\\.mean_NAME"),
          // H2O
          new Rule(Convention.GENERIC, Part.MEAN, "predict_NAME"),
          new Rule(Convention.GENERIC, Part.CLASS, "p(?<detail>-?\\d+)_NAME"),
          // AutoGluon and GluonTS
          new Rule(Convention.GENERIC, Level.FRACTION, "(?=0\\.)#_NAME"),
          new Rule(Convention.GENERIC, Level.PERCENT, "p#_NAME"),
          new Rule(Convention.GENERIC, Part.VARIANCE, "var(iance)?_NAME"),
          new Rule(
              Convention.GENERIC, Part.UNUSABLE, "(std|stdev|sigma|se|lower|upper|lwr|upr)_NAME"));

  /** Every reading of a column's name; none if it is no prediction. */
  static List<Header> of(String column) {
    List<Header> readings = new ArrayList<>();
    for (Rule rule : RULES) {
      for (Pattern pattern : rule.patterns) {
        Matcher name = pattern.matcher(column);
        if (!name.matches()) {
          break;
        }
        String detail = pattern.pattern().contains("<detail>") ? name.group("detail") : "";
        readings.add(new Header(column, rule, name.group("model"), detail));
      }
    }
    return readings;
  }

  Part part() {
    return rule.part;
  }

  Convention convention() {
    return rule.convention;
  }

  /** A quantile's level, given the numbers of all the model's quantiles. */
  double level(List<String> all) {
    BigDecimal number = new BigDecimal(detail.isEmpty() ? "0" : detail);
    BigDecimal half = new BigDecimal("0.5");
    BigDecimal level =
        switch (rule.level) {
          case NONE, MEDIAN -> half;
          case FRACTION -> number;
          case PERCENT -> number.movePointLeft(2);
          case PERCENT_OR_FRACTION -> number.movePointLeft(decimalPlaces(all));
          case LOWER_END -> half.subtract(number.movePointLeft(2).multiply(half));
          case UPPER_END -> half.add(number.movePointLeft(2).multiply(half));
        };
    return level.doubleValue();
  }

  /** Percentages as a rule, but q0.05 beside q0.95 is a fraction, and so are q025 and q975. */
  private int decimalPlaces(List<String> all) {
    boolean fractions = all.stream().allMatch(other -> Double.parseDouble(other) <= 1);
    boolean thousandths =
        detail.matches("\\d{3,}")
            && (!detail.equals("100") || all.stream().allMatch(other -> other.length() > 2));
    return fractions ? 0 : thousandths ? detail.length() : 2;
  }

  /** Where a model and a class are adjacent, one pattern for each place that may divide them. */
  private static List<Pattern> compile(String template) {
    List<Pattern> patterns = new ArrayList<>();
    boolean modelFirst = template.contains("NAME_CLASS");
    for (int n = 0; n <= (template.contains("CLASS") ? MOST_UNDERSCORES : 0); n++) {
      String words = ".[^_]*(?:_[^_]*){" + n + "}";
      String regex =
          template
              .replace("NAME", "(?<model>" + (modelFirst ? words : ".+") + ")")
              .replace("CLASS", "(?<detail>" + (modelFirst ? ".+" : words) + ")")
              .replace("#", "(?<detail>\\d{1,9}(?:\\.\\d{1,9})?)");
      patterns.add(Pattern.compile(regex, Pattern.CASE_INSENSITIVE));
    }
    return patterns;
  }
}
