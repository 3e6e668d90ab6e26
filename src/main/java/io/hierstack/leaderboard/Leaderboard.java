package io.hierstack.leaderboard;

import io.hierstack.common.InputException;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Units;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The held-out losses of one or more blends beside those of their rivals: the simple average, the
 * greedy ensemble, a linear or logistic stack, each model, and for a panel the median. Immutable.
 */
public final class Leaderboard {
  /** The name of a fit's final prediction. */
  public static final String BLEND = "this blend";

  /** The name of a calibrated fit's prediction before calibration. */
  public static final String MIXTURE = "the plain mixture";

  private static final int MODELS_PRINTED = 6;

  private final Predictions predictions;
  private final Map<String, IntFunction<Predictive>> forecasts;
  private final Loss loss;
  private final int[] rows;
  private final Units units;
  private final List<Standing> standings;
  private final Map<String, Verdict> verdicts = new LinkedHashMap<>();

  /** The losses in each row. Single models' are not kept, as there may be hundreds of models. */
  private final Map<String, MethodLosses> kept = new LinkedHashMap<>();

  private Leaderboard(Builder builder, Loss loss, int[] rows, List<MethodLosses> contestants) {
    this.predictions = builder.predictions;
    this.forecasts = new LinkedHashMap<>(builder.blends);
    this.loss = loss;
    this.rows = rows;
    units = builder.units.only(rows);
    double totalWeight = Stats.sum(Stats.each(rows, builder.units::weight));
    standings =
        Parallel.map(contestants.size(), i -> contestants.get(i).standing(units, totalWeight))
            .stream()
            .sorted(Comparator.comparingDouble(standing -> standing.get(loss).value()))
            .toList();
    for (MethodLosses contestant : contestants) {
      if (contestant.kind() == Standing.Kind.BLEND) {
        verdicts.put(contestant.name(), judge(contestant, contestants));
      }
      if (contestant.kind() != Standing.Kind.MODEL) {
        kept.put(contestant.name(), contestant);
      }
    }
  }

  /**
   * Starts a leaderboard for these predictions and their outcomes.
   *
   * @param units of all the rows; their weights count in training the rivals and in scoring
   */
  public static Builder of(Predictions predictions, Units units) {
    return new Builder(predictions, units);
  }

  /** The loss that the order and the verdicts are about. */
  public Loss loss() {
    return loss;
  }

  /** The measures that every standing has, losses first. */
  public List<Measure> measures() {
    return List.copyOf(standings.get(0).figures().keySet());
  }

  /** Every blend and rival, from the least loss to the greatest. */
  public List<Standing> standings() {
    return standings;
  }

  /** The names of the blends, in the order in which they were added. */
  public List<String> blends() {
    return List.copyOf(forecasts.keySet());
  }

  /** Whether the first blend clearly beats every rival. The other blends are not its rivals. */
  public Verdict verdict() {
    return verdict(blends().get(0));
  }

  /** Whether this blend clearly beats every rival. */
  public Verdict verdict(String blend) {
    return named(verdicts, blend);
  }

  /** The gain of one blend or ensemble over another, in {@link #loss}. */
  public Gain gain(String name, String over) {
    return named(kept, name).over(named(kept, over), loss, units);
  }

  /** The models' predictions, for all rows. */
  public Predictions predictions() {
    return predictions;
  }

  /** The rows that were scored, counted from 0, in increasing order. */
  public int[] rows() {
    return rows.clone();
  }

  /** A blend's held-out forecast of one of {@link #rows}. */
  public Predictive forecast(String blend, int row) {
    return named(forecasts, blend).apply(row);
  }

  /**
   * A blend's or an ensemble's part in a measure in each of {@link #rows}; squared for the RMSE.
   */
  public double[] byRow(String name, Measure measure) {
    return named(kept, name).of(measure).clone();
  }

  /** The JSON key {@code leaderboard}. */
  public List<Map<String, Object>> toList() {
    return standings.stream().map(Standing::toMap).toList();
  }

  /** A header and a line of text for each standing, but only for so many of the best models. */
  public List<List<String>> cells(int mostModels) {
    return table(mostModels).lines();
  }

  /** A table of the blends, the ensembles and the best few models. */
  @Override
  public String toString() {
    return table(MODELS_PRINTED).toString();
  }

  private TextTable table(int mostModels) {
    List<Measure> columns = new ArrayList<>(measures());
    columns.sort(Comparator.comparing(measure -> measure != loss));
    TextTable table = new TextTable("").add(columns.stream().map(Measure::heading).toList());
    int models = 0;
    for (Standing standing : standings) {
      if (standing.kind() != Standing.Kind.MODEL || ++models <= mostModels) {
        int missing = standing.missingRows();
        table.row(
            standing.name() + (missing > 0 ? " (lacks " + Text.count(missing, "row") + ")" : ""));
        for (Measure measure : columns) {
          table.add(decimals(measure), standing.get(measure).value());
        }
      }
    }
    return models > mostModels
        ? table.row("and " + Text.count(models - mostModels, "more model"))
        : table;
  }

  /** Losses and widths may be in the outcome's units, so the leader's get four digits. */
  private int decimals(Measure measure) {
    return measure instanceof Loss || measure == Measure.Check.WIDTH_90
        ? Text.decimals(standings.get(0).get(measure).value(), 4)
        : 3;
  }

  private Verdict judge(MethodLosses blend, List<MethodLosses> all) {
    List<MethodLosses> rivals =
        all.stream()
            .filter(c -> c.kind() == Standing.Kind.ENSEMBLE || c.kind() == Standing.Kind.MODEL)
            .toList();
    Verdict verdict = Verdict.ofLosses(blend.name(), gains(blend, rivals, loss));
    for (Measure measure : measures()) {
      // Large series dominate unscaled losses, so compare a scaled loss only with scaled ones.
      if (measure instanceof Loss other && other != loss && other.isScaled() == loss.isScaled()) {
        verdict = verdict.givenOtherLoss(gains(blend, rivals, other));
      }
    }
    for (MethodLosses other : all) {
      if (other.kind() == Standing.Kind.CONSTANT
          && blend.over(other, loss, units).answer() == Answer.NO) {
        verdict =
            verdict.withNote("It is even worse than " + other.name() + ", which uses no model.");
      }
    }
    return verdict;
  }

  private List<Gain> gains(MethodLosses blend, List<MethodLosses> rivals, Loss by) {
    return Parallel.map(rivals.size(), i -> blend.over(rivals.get(i), by, units));
  }

  private static <T> T named(Map<String, T> byName, String name) {
    T found = byName.get(name);
    if (found == null) {
      throw new InputException(
          "This leaderboard has no '" + name + "'. " + Text.suggest(name, byName.keySet()));
    }
    return found;
  }

  /** Gathers what a leaderboard is made from. It needs at least one split and one blend. */
  public static final class Builder {
    private final Predictions predictions;
    private final Units units;
    private final List<Split> splits = new ArrayList<>();
    private final Map<String, IntFunction<Predictive>> blends = new LinkedHashMap<>();
    private double[] scales = new double[0];
    private @Nullable Loss chosen;

    private Builder(Predictions predictions, Units units) {
      this.predictions = predictions;
      this.units = units;
    }

    /** Has the rivals trained on some rows and scored on others. No row may be scored twice. */
    public Builder split(IntPredicate trains, IntPredicate scores) {
      splits.add(new Split("split " + (splits.size() + 1), trains, scores));
      return this;
    }

    /** Adds a blend's held-out forecast of each scored row. Several threads may ask for them. */
    public Builder add(String name, IntFunction<Predictive> forecastOfRow) {
      blends.put(name, forecastOfRow);
      return this;
    }

    /** Makes this a panel, with the positive scale of each row's series. */
    public Builder scales(double[] scaleOfRow) {
      if (scaleOfRow.length != predictions.table().rowCount()
          || !Arrays.stream(scaleOfRow).allMatch(scale -> scale > 0 && Double.isFinite(scale))) {
        throw new InputException("Each row needs a scale that is finite and above 0.");
      }
      scales = scaleOfRow.clone();
      return this;
    }

    /** Chooses the loss. The default is CRPS; log loss for classes; scaled pinball for a panel. */
    public Builder loss(Loss loss) {
      chosen = loss;
      return this;
    }

    /** Trains and scores the rivals. Rows without weight or without any forecast are left out. */
    public Leaderboard build() {
      boolean classes = !predictions.classes().isEmpty();
      boolean panel = scales.length > 0 && !classes;
      Loss usual = classes ? Loss.LOG_LOSS : panel ? Loss.SCALED_PINBALL : Loss.CRPS;
      Loss loss = Objects.requireNonNullElse(chosen, usual);
      loss.requireSuits(classes, panel);
      double[] weights = new double[predictions.table().rowCount()];
      Arrays.setAll(weights, units::weight);
      LossScorer contest = new LossScorer(predictions, weights, scales, loss, splits);
      if (blends.isEmpty() || contest.rows().length == 0) {
        throw new InputException(
            "A leaderboard needs a blend, and a split with rows to train on and rows to score.");
      }
      return new Leaderboard(this, loss, contest.rows(), contest.run(blends));
    }
  }
}
