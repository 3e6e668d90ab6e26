package io.hierstack.posterior;

import io.hierstack.encoding.Basis;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.Design;
import io.hierstack.encoding.FeatureBasis;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.kernel.FloatLoops;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A fit's draws in single precision, for a model whose logits are linear in them. Each array is
 * padded to whole vectors with copies of its first draw. Immutable.
 */
public final class SoftmaxDraws {
  private final WeightModel model;
  private final int draws;
  private final int padded;

  /** As [logit][draw], to base 2. */
  private final float[][] intercepts;

  /**
   * As [term][logit][coefficient][draw], to base 2. A term of cells ends with an unseen cell, and
   * the first such term has the intercepts added, which saves a pass.
   */
  private final float[][][][] terms;

  private final int carrier;

  /** As [term][coefficient]: what of each column the intercepts hold, so that rows can skip it. */
  private final double[][] resting;

  SoftmaxDraws(WeightModel model, double[][] intercepts, List<TermContext> contexts, int lanes) {
    this.model = model;
    this.draws = intercepts[0].length;
    this.padded = (draws + lanes - 1) / lanes * lanes;
    double[] zeros = new double[draws];
    this.resting = contexts.stream().map(SoftmaxDraws::restingValues).toArray(double[][]::new);
    double[][] atRest = atRest(intercepts, contexts);
    this.intercepts = Arrays.stream(atRest).map(k -> floats(k, zeros)).toArray(float[][]::new);
    this.carrier =
        model.components().stream()
            .filter(term -> term.cells().isPresent())
            .mapToInt(term -> term.number() - 1)
            .findFirst()
            .orElse(-1);
    this.terms = new float[contexts.size()][intercepts.length][][];
    for (int t = 0; t < terms.length; t++) {
      TermContext context = contexts.get(t);
      double[][][] coefficients = context.perCoefficient("coef");
      boolean cells = context.term().cells().isPresent();
      double[][] unseen = cells ? UnseenCell.effects(context) : new double[0][];
      for (int k = 0; k < intercepts.length; k++) {
        List<double[]> all = new ArrayList<>(List.of(coefficients[k]));
        if (cells) {
          all.add(unseen[k]);
        }
        double[] offset = t == carrier ? atRest[k] : zeros;
        terms[t][k] = all.stream().map(c -> floats(c, offset)).toArray(float[][]::new);
      }
    }
  }

  private static double[] restingValues(TermContext context) {
    Basis basis = context.term().basis();
    double[] none = new double[basis.size()];
    return basis.match(c -> none, FeatureBasis::restingValues, gp -> none, h -> none, s -> none);
  }

  private double[][] atRest(double[][] intercepts, List<TermContext> contexts) {
    double[][] atRest = Arrays.stream(intercepts).map(double[]::clone).toArray(double[][]::new);
    for (int t = 0; t < resting.length; t++) {
      if (Vectors.largestMagnitude(resting[t]) > 0) {
        double[][][] coefficients = contexts.get(t).perCoefficient("coef");
        for (int k = 0; k < atRest.length; k++) {
          for (int m = 0; m < resting[t].length; m++) {
            Vectors.addScaled(atRest[k], resting[t][m], coefficients[k][m]);
          }
        }
      }
    }
    return atRest;
  }

  /** An exact process is not linear in its draws at a new input. */
  static boolean suits(WeightModel model) {
    return model.components().stream()
        .allMatch(t -> t.basis().match(c -> true, f -> true, gp -> false, h -> true, s -> true));
  }

  /** One thread's means of computing weights. */
  final class Softmax {
    private final float[][] odds = new float[model.models().size()][padded];
    private final WeightFloats weights =
        new WeightFloats(odds, new double[odds.length], new double[odds.length], draws);
    private final double[] moments = new double[2];
    private final float[] total = new float[padded];
    private final FloatLoops loops;
    private final float[] zeros = new float[padded];

    /** What one logit sums, and room for the zeros that fill its last four. */
    private final float[][] arrays =
        new float[Arrays.stream(resting).mapToInt(t -> t.length).sum() + 4][];

    private final float[] factors = new float[arrays.length];
    private int count;

    Softmax(FloatLoops loops) {
      this.loops = loops;
    }

    /** The weights at one input, until the next call; empty if floats cannot give them. */
    Optional<WeightFloats> at(Inputs inputs, List<Design> designs, int input) {
      if (needsFreshNoise(inputs, input) || !exponentiate(inputs, designs, input)) {
        return Optional.empty();
      }
      double[] means = weights.means();
      for (int k = 0; k < odds.length; k++) {
        loops.normalise(odds[k], total, moments);
        Arrays.fill(odds[k], draws, padded, WeightFloats.PADDING);
        double shift = moments[0] / draws;
        means[k] = Math.max(0, odds[k][0] + shift);
        weights.sds()[k] = Math.sqrt(Math.max(0, moments[1] / draws - shift * shift));
      }
      double all = Stats.sum(means);
      int leader = Stats.argMax(means);
      Arrays.setAll(means, k -> k == leader ? 0 : WeightFloats.rounded(means[k] / all));
      double rest = 1 - Stats.sum(means);
      double rounded = WeightFloats.rounded(rest);
      means[leader] = Math.abs(rounded - rest) < 1e-15 ? rounded : rest;
      return Optional.of(weights);
    }

    private boolean exponentiate(Inputs inputs, List<Design> designs, int input) {
      int logits = intercepts.length;
      boolean hasReference = logits < odds.length && !isAbsent(inputs, logits, input);
      loops.fill(total, hasReference ? 1 : 0, 0, padded);
      for (int k = 0; k < odds.length; k++) {
        if (k == logits || isAbsent(inputs, k, input)) {
          loops.fill(odds[k], k == logits && hasReference ? 1 : 0, 0, padded);
        } else if (!setOdds(designs, input, k)) {
          return false;
        }
      }
      return total[0] > 0;
    }

    private boolean setOdds(List<Design> designs, int input, int k) {
      count = 0;
      for (int t = 0; t < terms.length; t++) {
        if (t != carrier) {
          addTerm(t, designs.get(t), input, k);
        }
      }
      Arrays.fill(arrays, count, count + 4, zeros);
      Arrays.fill(factors, count, count + 4, 0);
      float[] sum =
          carrier < 0 ? intercepts[k] : cell(terms[carrier][k], designs.get(carrier), input);
      // The first two are added on the way to the exponential.
      for (int first = 2; first < count; first += 4) {
        loops.addFour(odds[k], sum, arrays, factors, first, padded);
        sum = odds[k];
      }
      return loops.exponentiateTwo(odds[k], sum, arrays, factors, total);
    }

    private void addTerm(int t, Design design, int input, int k) {
      float[][] term = terms[t][k];
      int columns = design.match(indexed -> 1, dense -> term.length, shared -> term.length);
      for (int c = 0; c < columns; c++) {
        int m = c;
        count +=
            design.match(
                indexed -> put(cell(term, indexed, input), 1),
                dense -> put(term[m], dense.columns()[m][input] - resting[t][m]),
                shared -> put(term[m], shared.columns()[m][k][input]));
      }
    }

    /** Returns how many arrays that adds to the sum. */
    private int put(float[] array, double factor) {
      arrays[count] = array;
      factors[count] = (float) factor;
      return factor == 0 ? 0 : 1;
    }
  }

  private boolean needsFreshNoise(Inputs inputs, int input) {
    for (Component term : model.components()) {
      double[][] own = inputs.byTerm().get(term.number() - 1);
      if (term.basis()
          .match(
              cells -> false,
              features -> false,
              exactGp -> true,
              hilbertGp -> hilbertGp.shareOfMarginCrossed(own, input) > 0,
              shared -> false)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAbsent(Inputs inputs, int model, int input) {
    return inputs.hasGaps() && inputs.absent()[model][input] == 1;
  }

  private static float[] cell(float[][] cells, Design design, int input) {
    int index = ((Design.Indexed) design).index()[input];
    return cells[index == Design.Indexed.UNSEEN ? cells.length - 1 : index];
  }

  private float[] floats(double[] values, double[] offset) {
    float[] floats = new float[padded];
    for (int s = 0; s < padded; s++) {
      int draw = s < draws ? s : 0;
      floats[s] = (float) (FloatLoops.LOG2_E * (values[draw] + offset[draw]));
    }
    return floats;
  }
}
