package io.hierstack.fitting;

import io.hierstack.blending.CompiledFit;
import io.hierstack.calibration.Calibration;
import io.hierstack.calibration.Calibrator;
import io.hierstack.calibration.Rows;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.leaderboard.Loss;
import io.hierstack.panel.Panel;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Gain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit's final forecasts of its training rows, all held out: their calibration and their rank. */
public final class Blending {
  /** On fewer rows, or fewer groups, held-out rows cannot tell a correction from noise. */
  private static final int FEWEST_ROWS = 30;

  private static final int FEWEST_UNITS = 3;

  /** A trial that only leads to advice must be quick. */
  private static final int ROWS_OF_TRIAL = 3000;

  /** A panel is calibrated again for each scored origin, so a large one uses about so many rows. */
  private static final int ROWS_OF_PANEL = 30_000;

  private static final int FEWEST_UNITS_OF_PANEL = 200;

  /** A smaller gain, in percent, is not worth a warning. */
  private static final double WORTH_SAYING = 2;

  private final Recipe recipe;
  private final Training training;
  private final Predictor predictor;
  private final Rows rows;
  private final Lazy<Optional<Calibrator>> calibrator = new Lazy<>(this::calibrate);
  private final Lazy<Optional<Leaderboard>> leaderboard = new Lazy<>(this::rank);

  private Blending(Recipe recipe, Training training, Predictor predictor, Predictions predictions) {
    this.recipe = recipe;
    this.training = training;
    this.predictor = predictor;
    Lazy<double[][]> weights = new Lazy<>(() -> HeldOutWeights.of(recipe, training, predictor));
    rows =
        new Rows(
            predictions, training.table(), predictor.model().models(), row -> weights.get()[row]);
  }

  static Optional<Blending> of(Recipe recipe, Training training, Predictor predictor) {
    return Predictions.recordedIn(training.table(), predictor.model().models())
        .map(predictions -> new Blending(recipe, training, predictor, predictions));
  }

  /** Empty if it is off, or if the plain mixture did better on held-out rows. */
  public Optional<Calibration> calibration() {
    return calibrator.get().map(Calibrator::calibration);
  }

  /** Empty if the rows are too few to hold any out. */
  public Optional<Leaderboard> leaderboard() {
    return leaderboard.get();
  }

  /** Says so if calibration is off and would clearly help. */
  List<Warning> warnings() {
    if (recipe.calibrates() || !hasEnoughRows()) {
      return List.of();
    }
    Gain gain = learn(rows.sample(ROWS_OF_TRIAL)).gain();
    return gain.answer() == Answer.YES && gain.percent() > WORTH_SAYING
        ? List.of(
            Warning.Kind.UNCALIBRATED.saying(
                Text.format(
                    "The blend is not calibrated, and calibration would save about %.0f%% of its %s on held-out rows. Add --calibrate.",
                    gain.percent(), rows.predictions().classes().isEmpty() ? "CRPS" : "log loss")))
        : List.of();
  }

  private boolean hasEnoughRows() {
    int[] units = training.unitOfRow();
    return units.length >= FEWEST_ROWS && IntStream.of(units).distinct().count() >= FEWEST_UNITS;
  }

  private Optional<Calibrator> calibrate() {
    return recipe.calibrates() && hasEnoughRows()
        ? Optional.of(learn(rowsToCalibrate())).filter(learned -> learned.gain().difference() > 0)
        : Optional.empty();
  }

  /** Every row if the leaderboard needs all their forecasts, or else a sample of whole units. */
  private int[] rowsToCalibrate() {
    int[] units = training.unitOfRow();
    boolean needsAll = recipe.panel == null || !(recipe.derived || training.looksForward());
    int most = IntStream.of(units).max().orElse(0) / FEWEST_UNITS_OF_PANEL;
    int stride = needsAll ? 1 : Math.max(1, Math.min(most, units.length / ROWS_OF_PANEL));
    return IntStream.range(0, units.length).filter(row -> units[row] % stride == 0).toArray();
  }

  private Calibrator learn(int[] picked) {
    int[] units = training.unitOfRow();
    // The weights are found here, and not by whichever of the parallel tasks asks first.
    rows.mix(0);
    Rows heldOut = rows.select(picked);
    WeightSummary fitted =
        predictor.weights(training.problem().inputs().select(picked), Progress.NONE);
    return new Calibrator(
        new Rows(heldOut.predictions(), heldOut.table(), rows.models(), fitted::row),
        heldOut,
        recipe.formula.commonColumns(),
        Stats.pick(training.problem().rowWeights(), picked),
        IntStream.of(picked).map(row -> units[row]).toArray(),
        Optional.ofNullable(recipe.panel).map(Panel::columns));
  }

  private Optional<Leaderboard> rank() {
    if (training.splits().size() < 2 && !training.looksForward()) {
      return Optional.empty();
    }
    List<ForwardFit> fits = training.forwardFits();
    List<Rows> later = fits.stream().map(this::scoredBy).toList();
    // The spreads of point forecasts must come from each origin's past too.
    Predictions predictions =
        Predictions.joined(
            training.table(),
            Stream.concat(Stream.of(rows), later.stream()).map(Rows::predictions).toList(),
            Stream.concat(
                    Stream.of(rows.sample(Integer.MAX_VALUE)), fits.stream().map(ForwardFit::rows))
                .toList());
    // A panel's first origins have no weight in a score, but the rivals must train on them.
    Leaderboard.Builder board =
        Leaderboard.of(predictions, training.units().weighted(training.problem().rowWeights()));
    training.splits().forEach(split -> board.split(split.trains(), split.scores()));
    training
        .panel()
        .filter(panel -> predictions.classes().isEmpty())
        .ifPresent(panel -> board.scales(panel.scales(predictions)));
    Optional.ofNullable(recipe.metric).map(Loss::parse).ifPresent(board::loss);
    rows.mix(0);
    calibrator
        .get()
        .ifPresent(
            learned ->
                board.add(
                    Leaderboard.BLEND, fits.isEmpty() ? learned::heldOut : forward(later, true)));
    board.add(
        calibrator.get().isPresent() ? Leaderboard.MIXTURE : Leaderboard.BLEND,
        fits.isEmpty() ? row -> rows.mix(row).mixture() : forward(later, false));
    return Optional.of(board.build());
  }

  private Rows scoredBy(ForwardFit forward) {
    CompiledFit fit = forward.fit().compiled();
    WeightSummary weights = fit.predictor().weights(fit.inputs(forward.scored()), Progress.NONE);
    Predictions predictions = Predictions.recordedIn(forward.scored(), rows.models()).orElseThrow();
    return new Rows(predictions, forward.scored(), rows.models(), weights::row);
  }

  /** The forecast of each of a panel's scored rows, by the fit of its own origin. */
  private IntFunction<Predictive> forward(List<Rows> later, boolean calibrated) {
    Map<Integer, Supplier<Predictive>> byRow = new HashMap<>();
    for (int split = 0; split < later.size(); split++) {
      Rows next = later.get(split);
      ForwardFit past = training.forwardFits().get(split);
      IntFunction<Predictive> forecasts =
          past.fit()
              .calibration()
              .filter(learned -> calibrated)
              .map(learned -> learned.forecasts(next))
              .orElse(row -> next.mix(row).mixture());
      IntStream.range(0, past.rows().length)
          .forEach(i -> byRow.put(past.rows()[i], () -> forecasts.apply(i)));
    }
    return row -> Objects.requireNonNull(byRow.get(row)).get();
  }
}
