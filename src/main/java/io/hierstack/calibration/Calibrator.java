package io.hierstack.calibration;

import io.hierstack.encoding.Fields;
import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Losses;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.PanelColumns;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import io.hierstack.trees.Objective;
import io.hierstack.trees.Predictors;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Learns a {@link Calibration}, and keeps each training row's forecast from the other folds. */
public final class Calibrator {
  /** The steps see only the models with the most weight, which bounds their time and noise. */
  private static final int MOST_DESCRIBED = 16;

  /** Enough rows to learn what is usual, and to compare two forecasts. */
  private static final int SAMPLE = 3000;

  /** Counts that are usually larger are treated as numbers, whose shape is free. */
  private static final double SMALL_COUNT = 30;

  private static final double[] LEVELS = {0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95};

  private final Rows rows;
  private final double[] outcomes;
  private final double[] rowWeights;
  private final Folds folds;
  private final List<Draft> drafts;
  private final Form[] formOfRow;
  private final Calibration calibration;
  private final double[] scales;

  /**
   * Learns from rows whose predictions are held out.
   *
   * @param fitted those rows with the fit's own weights, which are all that the steps may see
   * @param rows the same with weights that never saw the row, for scoring. How those differ from
   *     the fit's gives the row's outcome away.
   * @param inputs the table's columns that the corrections may vary with
   * @param unitOfRow numbers from 0 the groups of rows that stay in one fold
   * @param panel if the rows are one, a small series counts as much as a large one
   */
  public Calibrator(
      Rows fitted,
      Rows rows,
      List<String> inputs,
      double[] rowWeights,
      int[] unitOfRow,
      Optional<PanelColumns> panel) {
    boolean scaleFree = panel.isPresent();
    this.rows = rows;
    this.rowWeights = rowWeights;
    outcomes = IntStream.range(0, rows.count()).mapToDouble(rows.predictions()::observed).toArray();
    folds = Folds.deal(unitOfRow, Folds.USUAL, Seeds.stream(0));
    Form form = form(scaleFree);
    int[] described = described();
    Optional<PanelColumns> ofNumbers = panel.filter(columns -> form instanceof NumberForm);
    Optional<ForecastPaths> paths =
        ofNumbers.flatMap(columns -> ForecastPaths.learn(columns, rows.table()));
    drafts = Calibration.drafts(form, described, paths, rows);
    List<Draft> seen = Calibration.drafts(form, described, paths, fitted);
    List<Draft> blurred = Features.blurred(form, seen);
    Features features =
        Features.learn(inputs, rows.table(), blurred, ofNumbers.isPresent() ? NumberForm.SIZES : 0);
    Predictors x = features.of(Fields.of(rows.table()), blurred, form.outputs());
    scales = drafts.stream().mapToDouble(draft -> scaleFree ? form.width(draft) : 1).toArray();
    List<Correction> corrections = new ArrayList<>();
    for (Adjustment step : form.steps()) {
      Objective objective = form.objective(step, seen, outcomes, rowWeights);
      Correction.learn(form, step, seen, x, objective, folds, drafts).ifPresent(corrections::add);
    }
    List<Form> finished = form.finished(drafts, outcomes, rowWeights, folds);
    formOfRow = new Form[rows.count()];
    for (int fold = 0; fold < folds.count(); fold++) {
      for (int row : folds.inside(fold)) {
        formOfRow[row] = finished.get(fold);
      }
    }
    calibration =
        new Calibration(finished.get(folds.count()), described, paths, features, corrections);
  }

  /** For new rows. */
  public Calibration calibration() {
    return calibration;
  }

  /** A training row's forecast, by the corrections that were learned without its fold. */
  public Predictive heldOut(int row) {
    return formOfRow[row].forecast(drafts.get(row));
  }

  /** The held-out gain over the plain mixture on a sample of rows, in log loss or about CRPS. */
  public Gain gain() {
    int[] sample = rows.sample(SAMPLE);
    double[] ours = new double[sample.length];
    double[] theirs = new double[sample.length];
    Parallel.forEach(
        sample.length,
        i -> {
          ours[i] = loss(heldOut(sample[i]), sample[i]);
          theirs[i] = loss(rows.mix(sample[i]).mixture(), sample[i]);
        });
    Units units =
        Units.clusters("group", IntStream.of(sample).mapToObj(folds::unitOf).toList())
            .weighted(Stats.pick(rowWeights, sample));
    String loss = rows.predictions().classes().isEmpty() ? "CRPS" : "log loss";
    return Gain.inLoss("the plain mixture", loss, ours, theirs, units);
  }

  private double loss(Predictive forecast, int row) {
    if (!rows.predictions().classes().isEmpty()) {
      return -Math.max(forecast.logDensity(outcomes[row]), -30);
    }
    double loss = 0;
    for (double level : LEVELS) {
      loss += Losses.pinball(level, forecast.quantile(level) - outcomes[row]);
    }
    return 2 * loss / LEVELS.length / scales[row];
  }

  private Form form(boolean scaleFree) {
    Predictions predictions = rows.predictions();
    if (!predictions.classes().isEmpty()) {
      return ClassForm.of(predictions.classes().size(), outcomes, rowWeights);
    }
    Support support = predictions.support();
    if (support.equals(Support.COUNTS) && Stats.quantile(outcomes, 0.75) < SMALL_COUNT) {
      return new CountForm();
    }
    int[] sample = rows.sample(SAMPLE);
    List<Mix> mixes = Parallel.map(sample.length, i -> rows.mix(sample[i]));
    // Log-normal forecasts have a bound that the support does not state.
    boolean positive =
        mixes.stream()
            .flatMap(mix -> Arrays.stream(mix.parts()).filter(Objects::nonNull))
            .allMatch(part -> part.quantile(0) >= 0);
    return NumberForm.of(
        positive && support.equals(Support.REAL) ? Support.atLeast(0) : support,
        scaleFree,
        mixes,
        Stats.pick(outcomes, sample));
  }

  private int[] described() {
    double[] totals = new double[rows.models().size()];
    IntStream.of(rows.sample(SAMPLE))
        .forEach(row -> Vectors.addScaled(totals, 1, rows.weightsOfRow().apply(row)));
    return IntStream.range(0, totals.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -totals[k]))
        .limit(MOST_DESCRIBED)
        .mapToInt(k -> k)
        .sorted()
        .toArray();
  }
}
