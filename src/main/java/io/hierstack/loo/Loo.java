package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.draws.Draws;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.diagnostics.TailSmoother;
import io.hierstack.internal.strings.Text;
import io.hierstack.verdict.Units;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The log density of each observation under a model that has not seen it, with totals and
 * diagnostics. Rows count from 0 in arguments and results, and from 1 in messages. Immutable.
 */
public final class Loo {
  private static final double HIGHEST_K = 0.7;

  /** The Monte Carlo error of a density that rests on about a hundred effective draws. */
  private static final double PRECISE = 0.1;

  /**
   * One observation's score.
   *
   * @param elpd its held-out log density
   * @param pLoo how much higher its log density is under the full posterior
   * @param paretoK the weights' tail shape: 0 if none were needed, infinite if it has no fit
   * @param rEff the effective sample size of its likelihood, as a share of the draws
   * @param mcse the Monte Carlo standard error of elpd, too low where k is high
   */
  public record Point(double elpd, double pLoo, double paretoK, double rEff, double mcse) {
    static Point exact(double elpd) {
      return new Point(elpd, 0, 0, 1, 0);
    }
  }

  private final List<Point> points;
  private final int draws;
  private final Units units;

  /** Each row's group, if whole groups were left out; else empty. */
  private final List<String> groups;

  Loo(List<Point> points, int draws, Units units, List<String> groups) {
    if (points.isEmpty()) {
      throw new InputException("There are no observations to score.");
    }
    this.points = points;
    this.draws = draws;
    this.units = units;
    this.groups = List.copyOf(groups);
  }

  /** Gathers the results of {@link Psis} on this many draws. */
  public static Loo of(List<Point> points, int draws) {
    return new Loo(List.copyOf(points), draws, Units.rows(points.size()), List.of());
  }

  /**
   * Scores that another program estimated by PSIS, each with its Pareto k.
   *
   * @param draws how many posterior draws it used, or 0 if that is not known
   */
  public static Loo of(double[] elpd, double[] paretoK, int draws) {
    if (paretoK.length != elpd.length || draws < 0) {
      throw new InputException("Each score needs one Pareto k, and draws cannot be negative.");
    }
    List<Point> points = new ArrayList<>();
    for (int row = 0; row < elpd.length; row++) {
      double k = Double.isNaN(paretoK[row]) ? Double.POSITIVE_INFINITY : paretoK[row];
      points.add(new Point(density(row, elpd[row]), 0, k, Double.NaN, 0));
    }
    return of(points, draws);
  }

  /** Held-out log densities that need no diagnostics, such as those of K-fold refits. */
  public static Loo exact(double[] elpd) {
    double[] checked =
        IntStream.range(0, elpd.length).mapToDouble(i -> density(i, elpd[i])).toArray();
    // A view, since a point for each row of each model would fill the heap.
    List<Point> points =
        new AbstractList<>() {
          @Override
          public Point get(int row) {
            return Point.exact(checked[row]);
          }

          @Override
          public int size() {
            return checked.length;
          }
        };
    return new Loo(points, 0, Units.rows(checked.length), List.of());
  }

  /** PSIS-LOO of the variable that holds the pointwise log-likelihood. */
  public static Loo psis(Draws draws, String variable) {
    return psis(VariableDraws.of(draws, variable), Progress.NONE);
  }

  /** PSIS-LOO of a log-likelihood matrix whose rows are the draws of equal chains, end to end. */
  public static Loo psis(double[][] drawsByObservations, int chains) {
    return psis(VariableDraws.of(drawsByObservations, chains), Progress.NONE);
  }

  /** PSIS-LOO of a log-likelihood of any size, on all cores. */
  public static Loo psis(VariableDraws logLik, Progress progress) {
    return of(PsisPass.eachObservation(logLik, 1, progress), logLik.size());
  }

  /** The posterior mean density of observations that the model was not fitted to. */
  public static Loo holdout(VariableDraws testLogLik, Progress progress) {
    return of(PsisPass.eachObservation(testLogLik, 0, progress), testLogLik.size());
  }

  /**
   * The density of each observation when its whole group is left out. Rows get their group's k, and
   * standard errors count groups, not rows, as independent.
   *
   * @param groups the label of each observation's group
   */
  public static Loo leaveGroupOut(VariableDraws logLik, List<String> groups, Progress progress) {
    return PsisPass.eachGroup(logLik, groups, progress).grouped(groups);
  }

  /** The same points, with every total a weighted sum. */
  public Loo weighted(double[] rowWeights) {
    return new Loo(points, draws, units.weighted(rowWeights), groups);
  }

  /** The same points, unweighted, with standard errors that count these groups as independent. */
  public Loo grouped(List<String> groupOfRow) {
    if (groupOfRow.size() != points.size()) {
      throw InputException.of(
          "There are %s for %s.",
          Text.count(groupOfRow.size(), "group label"), Text.count(points.size(), "observation"));
    }
    return new Loo(points, draws, Units.clusters("group", groupOfRow), groupOfRow);
  }

  /** The same points, with totals and standard errors by these units. */
  public Loo withUnits(Units counted) {
    return new Loo(points, draws, counted, groups);
  }

  /** What its totals count as independent, and how they weight the rows. */
  public Units units() {
    return units;
  }

  /** Replaces some rows' scores, usually the {@link #unreliableRows}, by those of real refits. */
  public Loo withExact(Map<Integer, Double> elpdByRow) {
    List<Point> replaced = new ArrayList<>(points);
    elpdByRow.forEach(
        (row, elpd) -> {
          if (row < 0 || row >= points.size()) {
            throw InputException.of("Row index %d is not from 0 to %d.", row, points.size() - 1);
          }
          Point old = points.get(row);
          double pLoo = old.elpd == elpd ? old.pLoo : old.pLoo + old.elpd - density(row, elpd);
          replaced.set(row, new Point(elpd, pLoo, 0, old.rEff, 0));
        });
    return new Loo(List.copyOf(replaced), draws, units, groups);
  }

  /** The expected log predictive density, summed over the observations. */
  public double elpd() {
    return units.sum(pointwise());
  }

  /** The standard error of {@link #elpd}, from the spread between observations. */
  public double se() {
    return units.se(pointwise());
  }

  /** The effective number of parameters. */
  public double pLoo() {
    return units.sum(each(Point::pLoo));
  }

  /** The Monte Carlo standard error of {@link #elpd}; too low if any row is unreliable. */
  public double mcse() {
    return Math.sqrt(
        IntStream.range(0, points.size())
            .mapToDouble(row -> Math.pow(units.weight(row) * points.get(row).mcse, 2))
            .sum());
  }

  /** This elpd less another model's, under this result's row weights and groups. */
  public ElpdDifference minus(Loo other) {
    double[] differences = ElpdDifference.pointwise(pointwise(), other.pointwise());
    return new ElpdDifference(units.sum(differences), units.se(differences));
  }

  /** Each observation's held-out log density. */
  public double[] pointwise() {
    return each(Point::elpd);
  }

  /** Each observation's Pareto k. */
  public double[] paretoK() {
    return each(Point::paretoK);
  }

  /** The largest k that can be trusted with this many draws. */
  public double kThreshold() {
    return kThreshold(draws);
  }

  /** The rows whose k is above the threshold, unless it is infinite only for a harmless tie. */
  public int[] unreliableRows() {
    double threshold = kThreshold();
    return IntStream.range(0, points.size())
        .filter(row -> points.get(row).paretoK > threshold && !isHarmlessTie(row))
        .toArray();
  }

  /** Each observation's score and diagnostics. */
  public List<Point> points() {
    return points;
  }

  /** The number of posterior draws behind the scores; 0 for {@link #exact} ones. */
  public int draws() {
    return draws;
  }

  /** Which scores cannot be trusted, and what to do about them. */
  public List<String> warnings() {
    return Warning.messages(typedWarnings());
  }

  /** The same doubts, with their codes and rows. */
  public List<Warning> typedWarnings() {
    return LooWarnings.of(this, groups);
  }

  @Override
  public String toString() {
    return Text.format("Loo[elpd %.1f, se %.1f, p_loo %.1f]", elpd(), se(), pLoo());
  }

  static double kThreshold(int draws) {
    // Below ten draws the formula turns negative, and would flag even exact scores.
    return draws == 0 ? HIGHEST_K : Math.max(0, Math.min(1 - 1 / Math.log10(draws), HIGHEST_K));
  }

  /** A tied tail has no Pareto fit, and needs none if the weight is spread over many draws. */
  boolean isHarmlessTie(int row) {
    Point point = points.get(row);
    return point.paretoK == Double.POSITIVE_INFINITY
        && draws >= TailSmoother.FEWEST_DRAWS
        && point.mcse > 0
        && point.mcse < PRECISE;
  }

  private double[] each(ToDoubleFunction<Point> figure) {
    return points.stream().mapToDouble(figure).toArray();
  }

  private static double density(int row, double elpd) {
    if (!(elpd < Double.POSITIVE_INFINITY)) {
      throw InputException.of(
          "Row %d has a log density of %s; it must be finite or -Inf.", row + 1, elpd);
    }
    return elpd;
  }
}
