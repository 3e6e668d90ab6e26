package io.hierstack.leaderboard;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A loss by which predictions are judged. Lower is better. */
public enum Loss implements Measure {
  /** The root mean squared error of the forecast's mean. */
  RMSE("RMSE"),
  /** The mean absolute error of the forecast's median. */
  MAE("MAE"),
  /** The continuous ranked probability score, as twice the mean pinball loss at 19 levels. */
  CRPS("CRPS"),
  /** Minus the log of the observed class's probability, which counts as at least 0.000001. */
  LOG_LOSS("log loss"),
  /** The squared error of the probabilities: of one class among two, or summed over more. */
  BRIER("Brier score"),
  /** {@link #MAE} with each row's error divided by the scale of its series. */
  MASE("MASE"),
  /** {@link #CRPS} with each row's loss divided by the scale of its series. */
  SCALED_PINBALL("scaled pinball loss");

  private final String heading;

  Loss(String heading) {
    this.heading = heading;
  }

  /** The loss with this name, such as {@code log-loss} or {@code log_loss}, in either case. */
  public static Loss parse(String name) {
    String label = name.strip().toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
    List<String> labels = Arrays.stream(values()).map(Loss::toString).toList();
    int at = labels.indexOf(label.equals("pinball") ? SCALED_PINBALL.toString() : label);
    if (at < 0) {
      throw new InputException("There is no metric '" + name + "'. " + Text.suggest(label, labels));
    }
    return values()[at];
  }

  /** Whether it judges class probabilities, and not numbers. */
  public boolean isForClasses() {
    return this == LOG_LOSS || this == BRIER;
  }

  /** Whether it needs a scale for each row, as a forecast panel has. */
  public boolean isScaled() {
    return this == MASE || this == SCALED_PINBALL;
  }

  /** Refuses a loss that does not suit the outcome, and names those that do. */
  public void requireSuits(boolean classes, boolean panel) {
    List<Loss> suitable =
        Arrays.stream(values())
            .filter(loss -> loss.isForClasses() == classes && (panel || !loss.isScaled()))
            .toList();
    if (!suitable.contains(this)) {
      throw InputException.of(
          "--metric %s needs %s. For this table, choose one of %s.",
          this,
          isForClasses() ? "class probabilities" : isScaled() ? "a forecast panel" : "numbers",
          Text.list(suitable));
    }
  }

  @Override
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String heading() {
    return heading;
  }

  /** Its name for {@code --metric}, such as {@code log-loss}. */
  @Override
  public String toString() {
    return Text.label(this);
  }
}
