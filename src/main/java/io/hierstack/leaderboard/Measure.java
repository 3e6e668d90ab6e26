package io.hierstack.leaderboard;

/**
 * A column of a leaderboard: a {@link Loss}, or a {@link Check} that is shown beside the losses.
 */
public sealed interface Measure permits Loss, Measure.Check {
  /** Its key in JSON, such as {@code log_loss}. */
  String key();

  /** Its name in a sentence or at the head of a column, such as "log loss". */
  String heading();

  /** A measure that describes forecasts, and that no verdict is about. */
  enum Check implements Measure {
    /** The share of outcomes from the 5% quantile to the 95% quantile. */
    COVERAGE_90("coverage_90", "90% coverage"),
    /** The mean distance between those two quantiles. */
    WIDTH_90("width_90", "90% width"),
    /**
     * The area under the ROC curve; with more than two classes, the mean of each against the rest.
     */
    AUC("auc", "AUC"),
    /**
     * How far the chance of the positive class, or else of the likeliest, is from its frequency.
     */
    CALIBRATION_ERROR("calibration_error", "calibration error");

    private final String key;
    private final String heading;

    Check(String key, String heading) {
      this.key = key;
      this.heading = heading;
    }

    @Override
    public String key() {
      return key;
    }

    @Override
    public String heading() {
      return heading;
    }
  }
}
