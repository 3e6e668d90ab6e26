package io.hierstack.common;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A doubt that a program can act on. A result lists them in {@code typedWarnings()}, and their
 * messages in {@code warnings()}; the JSON keys are {@code typed_warnings} and {@code warnings}.
 *
 * @param code the {@link Kind} as text, such as {@code high-pareto-k}; it outlasts new wording
 * @param message the doubt and its remedy, for people
 * @param rows the rows concerned, counted from 0 here and from 1 in messages and JSON
 * @param models the models concerned
 */
public record Warning(String code, String message, List<Integer> rows, List<String> models) {
  /** Every kind of doubt that hierstack raises, each with its meaning. */
  public enum Kind {
    // Reading tables
    GUESSED_ENCODING("A file is not UTF-8, and its encoding was guessed."),
    GUESSED_HEADER("It was not certain which row is the header."),
    GUESSED_SHEET("The largest of a workbook's sheets was read."),
    SKIPPED_ROW("A row of totals, a note or a repeated header was skipped."),
    SERIAL_DATES("A column looks like Excel's numbers for dates."),
    IGNORED_OPTION("An option for reading tables does not apply to this kind of file."),

    // The models' predictions and scores
    COLUMNS_NOT_READ("Columns that look like a model's were not read as its predictions."),
    CROSSING_QUANTILES("A model's quantiles were out of order, and were mended."),
    ZERO_PROBABILITY("A model gives the observed class no chance, and was scored at a floor."),
    IMPOSSIBLE_OUTCOME("A model gives an observed outcome no density."),
    IN_SAMPLE_PREDICTIONS("A model seems to have seen the rows that it predicts."),
    PREDICTIONS_FAR_OFF("A model predicts far worse than a constant."),
    WILD_ROWS("A point forecast misses some outcomes by far more than it usually does."),
    PROBABILITIES_AS_DENSITIES("The log densities look like probabilities."),
    LOSSES_AS_DENSITIES("The log densities look like losses."),
    DIFFERENT_SCALES("The models seem to predict the outcome on different scales."),
    UNRELIABLE_SCORES("A model's saved Pareto k says that some of its scores are too high."),
    DENSITIES_REPLACED("New scores replaced the table's log densities."),
    COLUMN_REPLACED("New scores replaced a column of the same name."),
    ROWS_DROPPED("Rows that lack a model were left out."),

    // Fitting
    FORMULA("A term of the formula does not suit the training rows."),
    FORMULA_IGNORED("The method gives constant weights, so the formula was not used."),
    LEAK_LEFT_OUT("A column that may give away the outcome was left out of the inputs."),
    COLUMN_LEFT_OUT("A column that cannot serve as an input was left out."),
    MARKS_AS_MISSING("Marks such as ? or n/a among an input's numbers were read as missing."),
    NO_INPUTS("No column could serve as an input, so the weights are constant."),
    NO_OUTCOME("No outcome was named or recognised, so it may be among the inputs."),
    REPEATED_ROWS("Some rows repeat one observation, and together count as one."),
    CORRELATED_ROWS("Rows come in groups that were not declared."),
    GP_APPROXIMATION("A Gaussian process needs another basis or margin."),
    NO_FINITE_MAXIMUM("The unpooled regression ran towards infinity, and was stopped."),
    RESTS_ON_PRIOR("The weights depend noticeably on the prior."),
    UNCALIBRATED("Calibration is off, and would clearly improve the blend."),

    // Sampling
    DIVERGENCES("Some transitions diverged, so the draws may be biased."),
    TREE_DEPTH("Some transitions stopped at the largest tree depth."),
    TOO_FEW_DRAWS("There are too few draws to judge convergence."),
    HIGH_RHAT("The chains disagree."),
    LOW_ESS("The effective sample size is small."),
    SAMPLER("The sampler had some other trouble, or trouble in many fits."),

    // Predicting and blending
    NEW_LEVELS("Rows have a level that training lacked."),
    UNLIKE_TRAINING("A column of the new rows is unlike that of the training rows."),
    WEIGHTS_RENORMALISED("Where a model is missing, the others share its weight."),
    NOT_SCORED("The rows lack what is needed to score the blend."),
    PRIOR_ONLY("The fit sampled its prior alone, so its weights have learned nothing."),

    // Comparing and backtesting
    MODELS_FILLED_IN("A missing model was scored as the equal mixture of the others."),
    NO_ROW_WEIGHTS("The test table lacks the column of row weights."),
    IMPOSSIBLE_ROWS("A method gives some held-out rows no density."),
    PERIODS_SKIPPED("Periods with too few training rows were left out."),

    // Files of draws
    FILES_SKIPPED("Files that hold no draws were skipped."),
    DIFFERENT_PROGRAMS("The chains of one model come from different Stan programs."),
    APPROXIMATE_DRAWS("The draws come from an approximation of the posterior."),
    WEIGHTED_DRAWS("The draws have importance weights, which were not used."),
    WARMUP_DROPPED("Draws that are marked as warm-up were dropped."),
    WARMUP_KEPT("A file seems to start with warm-up that it does not mark."),
    MISSING_INDICES("Some indices of the variable are not in the files."),
    UNNAMED_COLUMNS("No column has the variable's name, so each was read as an observation."),
    PAIRED_BY_POSITION("Observations were paired by their order, not by their labels."),
    TRANSPOSED("The draws seem to be in columns, and the observations in rows."),
    NOT_DRAWS("A column that does not look like draws was scored as an observation."),
    WRONG_QUANTITY("The variable does not look like the quantity that is needed."),
    UNUSED_FLAG("An option does not apply to these draws."),

    // Leave-one-out scores
    HIGH_PARETO_K("Some scores are unreliable, and probably too high."),
    NO_PARETO_K("Pareto k could not be estimated, so some scores may be too high."),
    TIED_TAIL("Pareto k could not be estimated, but the scores are sound."),
    FEW_DRAWS("There are too few draws to smooth or check the importance weights."),
    HIGH_MCSE("Some scores rest on few effective draws."),
    OBSERVED_DATA_DIFFERS("A model's file holds other outcomes than the table does."),
    LOW_R_EFF("A model's chains have not mixed, or are not of one fit."),
    ZERO_DENSITY("Some observations have no density under any draw."),
    IDENTICAL_MODELS("Two models have the same scores."),

    // Forecast hubs
    SKIPPED_FILE("A file could not be read as forecasts."),
    SKIPPED_FORECASTS("Forecasts with too few quantiles, or two values for one, were skipped."),
    SKIPPED_OUTPUT_TYPES("Forecasts of an output type that is not blended were skipped."),
    WILD_FORECASTS("Forecasts lie far from the other teams' and from the latest outcomes."),
    MOVED_FORECASTS("Forecasts were given the other teams' reference date or horizon."),
    UNMATCHED_OUTCOMES("The target data lack a location or a target that was forecast."),
    OUTCOME_UNITS("The outcomes or the horizons may be in other units than the forecasts."),
    EQUAL_WEIGHTS("Too few earlier forecasts had a known outcome, so the weights are equal."),
    LATER_VERSION("The weights learned from revisions that came after the forecast date."),

    // The rest
    QUICK_RUN("A quick run of an experiment says nothing about the paper."),
    ONE_MODE("An experiment's data gave one mode where the paper has two."),
    OTHER("Any other warning, such as a compiler's or one that an early release saved.");

    private final String meaning;

    Kind(String meaning) {
      this.meaning = meaning;
    }

    /** The name in JSON, such as {@code high-pareto-k}. */
    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** What warnings of this kind mean, in a sentence. */
    public String meaning() {
      return meaning;
    }

    /** A warning of this kind, about no row or model in particular. */
    public Warning saying(String message) {
      return of(code(), message);
    }

    /** The same, from a {@link String#format} template that reads alike in every locale. */
    public Warning saying(String template, Object... values) {
      return saying(HierstackException.format(template, values));
    }
  }

  /** Keeps copies of the lists. */
  public Warning {
    rows = List.copyOf(rows);
    models = List.copyOf(models);
  }

  /** A warning with any code, about no row or model in particular. */
  public static Warning of(String code, String message) {
    return new Warning(code, message, List.of(), List.of());
  }

  /** One warning of this kind for each message. */
  public static List<Warning> ofEach(String code, Collection<String> messages) {
    return messages.stream().map(message -> of(code, message)).toList();
  }

  /** The message of each of these warnings. */
  public static List<String> messages(Collection<Warning> warnings) {
    return warnings.stream().map(Warning::message).toList();
  }

  /** The constant for the code, or {@link Kind#OTHER} for a code that this release lacks. */
  public Kind kind() {
    return Arrays.stream(Kind.values())
        .filter(kind -> kind.code().equals(code))
        .findFirst()
        .orElse(Kind.OTHER);
  }

  /** The same warning in other words. */
  public Warning reworded(String text) {
    return new Warning(code, text, rows, models);
  }

  /** A copy that concerns these rows, counted from 0. */
  public Warning inRows(int... concerned) {
    return new Warning(code, message, Arrays.stream(concerned).boxed().toList(), models);
  }

  /** A copy that concerns these models. */
  public Warning forModels(List<String> concerned) {
    return new Warning(code, message, rows, concerned);
  }

  /** An element of {@code typed_warnings}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("code", code);
    map.put("message", message);
    map.put("rows", rows.stream().map(row -> row + 1).toList());
    map.put("models", models);
    return map;
  }
}
