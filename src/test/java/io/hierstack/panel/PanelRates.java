package io.hierstack.panel;

import io.hierstack.Blended;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.leaderboard.Loss;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Counts the verdicts on simulated panels. scripts/verdict-rates runs this file as a program. */
public final class PanelRates {
  static final int HORIZONS = 4;
  static final List<String> MODELS = List.of("a", "b", "c");

  private static final LocalDate START = LocalDate.of(2020, 1, 1);
  private static final double MEMORY = 0.8;

  private PanelRates() {}

  /**
   * Monthly series from 10 to 10,000 in size, by series, origin and horizon. The outcome's noise is
   * autocorrelated. So is each model's error within a forecast, and all series share part of it.
   *
   * @param effect how far model a errs at long horizons and b at short ones. At zero the models are
   *     alike, and their average, with the spread that they all state, is the best forecast.
   */
  static Table panel(long seed, int series, int origins, double effect) {
    Random random = new Random(1000003L * seed);
    int steps = origins * HORIZONS;
    int rows = series * steps;
    double[] shared = random.doubles(origins * 3L).map(u -> u - 0.5).toArray();
    double[] y = new double[rows];
    double[] sd = new double[rows];
    double[][] means = new double[3][rows];
    double[] errors = new double[4];
    double size = 0;
    for (int row = 0; row < rows; row++) {
      int horizon = row % HORIZONS;
      size = row % steps == 0 ? Math.pow(10, 3 * random.nextDouble()) : size;
      for (int k = 0; k < errors.length; k++) {
        double kept = horizon == 0 ? 0 : MEMORY;
        errors[k] = kept * errors[k] + Math.sqrt(1 - kept * kept) * random.nextGaussian();
      }
      y[row] = size * (10 + 0.5 * errors[3]);
      sd[row] = size * 0.5 * Math.sqrt(1 + (1 + 1.0 / 12) / 3);
      for (int k = 0; k < 3; k++) {
        double spread = k == (horizon < HORIZONS / 2 ? 0 : 1) ? 1 / (1 + effect) : 1 + effect;
        double error = spread * errors[k] + shared[3 * (row % steps / HORIZONS) + k];
        means[k][row] = size * (10 + 0.5 * error);
      }
    }
    Table.Builder table =
        Table.builder()
            .add("unique_id", texts(rows, row -> "s" + row / steps))
            .add("ds", texts(rows, row -> START.plusMonths(row % steps + 1)))
            .add("cutoff", texts(rows, row -> START.plusMonths(row % steps - row % HORIZONS)))
            .add("y", y);
    for (int k = 0; k < 3; k++) {
      table.add("mean_" + MODELS.get(k), means[k]).add("sd_" + MODELS.get(k), sd);
    }
    return table.build();
  }

  static Stacking stacking(Table panel) {
    return Stacking.of(Scoring.of("y").score(panel).table())
        .by("auto")
        .sampler(SamplerSettings.defaults().brief());
  }

  /** The rows of a panel of so many origins that are from the last, or all of the others. */
  static Table last(Table panel, int origins, boolean last) {
    return panel.rows(
        IntStream.range(0, panel.rowCount())
            .filter(row -> (row / HORIZONS % origins == origins - 1) == last)
            .toArray());
  }

  /** The shares of panels on which the verdict on the weights, and that on the blend, is yes. */
  static double[] yes(int panels, int series, int origins, double effect) {
    double[] shares = new double[2];
    for (int seed = 1; seed <= panels; seed++) {
      StackingFit fit = stacking(panel(100L * seed + origins, series, origins, effect)).fit();
      shares[0] += fit.verdict().answer() == Answer.YES ? 1.0 / panels : 0;
      shares[1] += fit.blendVerdict().orElseThrow().answer() == Answer.YES ? 1.0 / panels : 0;
    }
    return shares;
  }

  /**
   * The percentage of the simple average's MASE that the blend saves: as a fit claims it, and then
   * at an origin that it has not seen.
   */
  static double[] claimedAndTrue(long seed, int series, int origins, double effect) {
    Table panel = panel(seed, series, origins + 1, effect);
    StackingFit fit = stacking(last(panel, origins + 1, false)).metric(Loss.MASE).fit();
    Table next = last(panel, origins + 1, true);
    Blended blended = fit.blend(next);
    double[] y = next.column("y").numbers();
    double[] sd = next.column("sd_a").numbers();
    double[][] means =
        Stats.transpose(
            MODELS.stream().map(m -> next.column("mean_" + m).numbers()).toArray(double[][]::new));
    double ours = 0;
    double average = 0;
    for (int row = 0; row < y.length; row++) {
      ours += Math.abs(y[row] - blended.get(row).quantile(0.5)) / sd[row];
      average += Math.abs(y[row] - Stats.mean(means[row])) / sd[row];
    }
    Leaderboard board = fit.leaderboard().orElseThrow();
    return new double[] {
      board.gain(Leaderboard.BLEND, "the simple average").percent(), 100 * (1 - ours / average)
    };
  }

  /**
   * Arguments: how many panels of 40 series to fit for each number of origins, and those numbers.
   */
  public static void main(String[] args) {
    int panels = args.length > 0 ? Integer.parseInt(args[0]) : 100;
    List<String> counts =
        args.length > 1 ? List.of(args).subList(1, args.length) : List.of("1", "2", "3", "5", "12");
    for (String count : counts) {
      int origins = Integer.parseInt(count);
      double[] yes = yes(panels, 40, origins, 0);
      double[][] gains =
          Stats.transpose(
              IntStream.rangeClosed(1, Math.max(2, panels / 4))
                  .mapToObj(seed -> claimedAndTrue(seed, 40, origins, 1))
                  .toArray(double[][]::new));
      System.out.println(
          Text.format(
              "%2d origins: with no effect, yes %4.1f%% (weights) and %4.1f%% (blend); with one, claimed gain %.1f%% and true %.1f%%",
              origins, 100 * yes[0], 100 * yes[1], Stats.mean(gains[0]), Stats.mean(gains[1])));
    }
  }

  private static String[] texts(int rows, IntFunction<Object> value) {
    return IntStream.range(0, rows).mapToObj(value).map(String::valueOf).toArray(String[]::new);
  }
}
