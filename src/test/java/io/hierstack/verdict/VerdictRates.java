package io.hierstack.verdict;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Counts the verdicts on simulated tables. scripts/verdict-rates runs this file as a program. */
public final class VerdictRates {
  static final String FORMULA = "relu(x) + linear(z)";

  /**
   * A kind of table. In those with no real effect, x and z say nothing of a new row or site. Those
   * with predictions count the verdict on the blend, and the others that on the weights.
   */
  enum Kind {
    MANY_MODELS(random -> noisy(random, 200, 20, 0.7, 0.7, 0)),
    FEW_ROWS(random -> noisy(random, 30, 3, 1, 1, 0)),
    NEAR_TWINS(random -> noisy(random, 200, 4, 0.05, 0.05, 0.7)),
    ONE_DOMINANT(random -> noisy(random, 200, 4, 0.1, 1, 0)),
    SITES(random -> new Sites(16, 40, 3, 3, 0).draw(random).table),
    REAL_EFFECT(new Sites(400, 1, 3, 0, 0).atFourStandardErrors()),
    REAL_EFFECT_MANY_MODELS(new Sites(400, 1, 10, 0, 0).atFourStandardErrors()),
    REAL_EFFECT_SITES(new Sites(60, 8, 3, 1, 0).atFourStandardErrors()),
    DOUBLED(random -> noisy(random, 200, 3, 1, 1, 0).rows(picks(400, i -> i / 2))),
    RESAMPLED(random -> noisy(random, 300, 3, 1, 1, 0).rows(picks(300, i -> random.nextInt(300)))),
    TWO_LEVELS(random -> binary(random, 400, 2, 0)),
    REAL_EFFECT_TWO_LEVELS(random -> binary(random, 400, 2, 0.2)),
    REAL_EFFECT_TEN_LEVELS(random -> binary(random, 400, 10, 0.2)),
    AVERAGE_OF_POINTS(random -> offsetting(random, 400, 4, 0, false)),
    AVERAGE_OF_FEW_POINTS(random -> offsetting(random, 60, 3, 0, false)),
    AVERAGE_OF_SPREADS(random -> offsetting(random, 400, 4, 0, true)),
    AVERAGE_OF_CHANCES(random -> offsettingChances(random, 400)),
    REAL_EFFECT_ON_POINTS(random -> offsetting(random, 400, 4, 0.7, false));

    @SuppressWarnings("ImmutableEnumChecker") // It only caches a constant.
    private final Function<Random, Table> simulator;

    Kind(Function<Random, Table> simulator) {
      this.simulator = simulator;
    }

    Stacking stacking(int seed, String formula) {
      Table table = simulator.apply(new Random(1000003L * seed + ordinal()));
      SamplerSettings brief =
          SamplerSettings.defaults().withChains(2).withWarmup(200).withDraws(250);
      Stacking stacking = table.has("y") ? Stacking.of(table, Scoring.of("y")) : Stacking.of(table);
      return stacking.by(formula).engine(Engine.JVM).sampler(brief.withSeed(seed));
    }

    Map<Reason, Integer> verdicts(int tables, String formula) {
      Map<Reason, Integer> counts = new EnumMap<>(Reason.class);
      for (int seed = 1; seed <= tables; seed++) {
        Stacking stacking = stacking(seed, formula);
        stacking = stacking.table().has("site") ? stacking.group("site") : stacking;
        StackingFit fit = stacking.fit();
        counts.merge(fit.blendVerdict().orElseGet(fit::verdict).reason(), 1, Integer::sum);
      }
      return counts;
    }
  }

  /** A table, and each row's gain from the true weights of a new site over their average. */
  private record Sample(Table table, double[] gains) {}

  /**
   * Each outcome comes from one model, chosen with logits that have an effect of the site and, for
   * the first two models, opposite slopes in x. The inputs are the site's.
   */
  private record Sites(int sites, int size, int models, double siteSd, double slope) {
    Sample draw(Random random) {
      int rows = sites * size;
      double[] x = normal(random, sites, 1);
      double[] z = normal(random, sites, 1);
      double[][] lpd = new double[rows][];
      double[][] oracle = new double[sites][];
      for (int site = 0; site < sites; site++) {
        double[] chances = weights(random, x[site]);
        oracle[site] = weightsOfANewSite(random, x[site]);
        for (int row = site * size; row < (site + 1) * size; row++) {
          double[] means = normal(random, models, 2);
          lpd[row] = logDensities(means[choose(random, chances)] + random.nextGaussian(), means);
        }
      }
      double[] average = Arrays.stream(Stats.transpose(oracle)).mapToDouble(Stats::mean).toArray();
      Table table = table(lpd, each(rows, i -> x[i / size]), each(rows, i -> z[i / size]));
      String[] names =
          IntStream.range(0, rows).mapToObj(i -> "s" + i / size).toArray(String[]::new);
      return new Sample(
          size == 1 ? table : table.with("site", names),
          each(rows, i -> mixture(oracle[i / size], lpd[i]) - mixture(average, lpd[i])));
    }

    /** With the slope at which the true weights gain four standard errors on a table this size. */
    Function<Random, Table> atFourStandardErrors() {
      Lazy<Sites> tuned = new Lazy<>(this::tune);
      return random -> tuned.get().draw(random).table;
    }

    private Sites tune() {
      int copies = 50;
      double low = 0;
      double high = 8;
      while (high - low > 0.01) {
        double middle = (low + high) / 2;
        double[] gains =
            new Sites(copies * sites, size, models, siteSd, middle).draw(new Random(1)).gains;
        Units units =
            Units.clusters(
                "site", IntStream.range(0, gains.length).mapToObj(i -> i / size).toList());
        if (units.sum(gains) / units.se(gains) < 4 * Math.sqrt(copies)) {
          low = middle;
        } else {
          high = middle;
        }
      }
      return new Sites(sites, size, models, siteSd, low);
    }

    private double[] weights(Random random, double x) {
      double[] logits = normal(random, models, siteSd);
      logits[0] += slope * x;
      logits[1] -= slope * x;
      return Stats.softmax(logits);
    }

    private double[] weightsOfANewSite(Random random, double x) {
      double[][] draws = new double[siteSd == 0 ? 1 : 200][];
      Arrays.setAll(draws, s -> weights(random, x));
      return Arrays.stream(Stats.transpose(draws)).mapToDouble(Stats::mean).toArray();
    }
  }

  private VerdictRates() {}

  /** Arguments: the tables of each kind, a formula, and the kinds. All are optional. */
  public static void main(String[] args) {
    int tables = args.length > 0 ? Integer.parseInt(args[0]) : 200;
    String formula = args.length > 1 ? args[1] : FORMULA;
    List<String> wanted = Arrays.stream(args).skip(2).toList();
    for (Kind kind : Kind.values()) {
      if (wanted.isEmpty() || wanted.contains(Text.label(kind))) {
        Map<Reason, Integer> counts = kind.verdicts(tables, formula);
        double yes = 100.0 * counts.getOrDefault(Reason.CLEAR_GAIN, 0) / tables;
        System.out.println(Text.format("%-24s yes %5.1f%%  %s", Text.label(kind), yes, counts));
      }
    }
  }

  /** Models that miss the true mean by an error of their own, and by one that they share. */
  private static Table noisy(
      Random random, int rows, int models, double firstSd, double othersSd, double sharedSd) {
    double[][] lpd = new double[rows][];
    for (int row = 0; row < rows; row++) {
      double[] means = normal(random, models, othersSd);
      means[0] *= firstSd / othersSd;
      lpd[row] = logDensities(Math.hypot(1, sharedSd) * random.nextGaussian(), means);
    }
    return table(lpd, normal(random, rows, 1), normal(random, rows, 1));
  }

  /**
   * Independent rows, of which few are distinct. Two models give a binary outcome the chances 0.2
   * and 0.8, and its true chance is one half, plus or minus the effect by the sign of x.
   */
  static Table binary(Random random, int rows, int levels, double effect) {
    double[] x = each(rows, i -> random.nextInt(levels) - (levels - 1) / 2.0);
    double[][] lpd = new double[rows][];
    for (int row = 0; row < rows; row++) {
      double first = random.nextDouble() < 0.5 + effect * Math.signum(x[row]) ? 0.2 : 0.8;
      lpd[row] = new double[] {Math.log(first), Math.log(1 - first)};
    }
    return table(lpd, x, each(rows, i -> random.nextInt(2)));
  }

  /**
   * Predictions whose errors cancel, so that their average is the true mean, and has the true
   * spread if any is given. No blend can do better, unless the models share a bias of this slope in
   * x.
   */
  private static Table offsetting(
      Random random, int rows, int models, double bias, boolean spreads) {
    double[] x = normal(random, rows, 1);
    double[][] means = new double[models][];
    Arrays.setAll(means, k -> each(rows, i -> 2 * x[i] + random.nextGaussian()));
    double[] y =
        each(
            rows,
            i ->
                Stats.mean(each(models, k -> means[k][i]))
                    + bias * Math.abs(x[i])
                    + random.nextGaussian());
    Table.Builder table = Table.builder().add("y", y).add("x", x).add("z", normal(random, rows, 1));
    for (int k = 0; k < models; k++) {
      table.add("mean_m" + k, means[k]);
      if (spreads) {
        table.add("sd_m" + k, each(rows, i -> 1));
      }
    }
    return table.build();
  }

  /** Three classifiers, whose average is the true chance. */
  private static Table offsettingChances(Random random, int rows) {
    double[] x = normal(random, rows, 1);
    double[][] chances = new double[3][];
    Arrays.setAll(chances, k -> each(rows, i -> 1 / (1 + Math.exp(random.nextGaussian() - x[i]))));
    double[] y =
        each(rows, i -> random.nextDouble() < Stats.mean(each(3, k -> chances[k][i])) ? 1 : 0);
    Table.Builder table = Table.builder().add("y", y).add("x", x).add("z", normal(random, rows, 1));
    IntStream.range(0, 3).forEach(k -> table.add("p_m" + k, chances[k]));
    return table.build();
  }

  private static int[] picks(int count, IntUnaryOperator row) {
    return IntStream.range(0, count).map(row).toArray();
  }

  private static Table table(double[][] lpd, double[] x, double[] z) {
    Table.Builder table = Table.builder().add("x", x).add("z", z);
    double[][] byModel = Stats.transpose(lpd);
    IntStream.range(0, byModel.length).forEach(k -> table.add("lpd_m" + k, byModel[k]));
    return table.build();
  }

  private static double[] logDensities(double y, double[] means) {
    return each(means.length, k -> -(Math.pow(y - means[k], 2) + Math.log(2 * Math.PI)) / 2);
  }

  private static double mixture(double[] weights, double[] lpd) {
    return Stats.logSumExp(each(lpd.length, k -> Math.log(weights[k]) + lpd[k]));
  }

  private static int choose(Random random, double[] chances) {
    return Stats.argMax(each(chances.length, k -> chances[k] / random.nextExponential()));
  }

  private static double[] normal(Random random, int count, double sd) {
    return each(count, i -> sd * random.nextGaussian());
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
