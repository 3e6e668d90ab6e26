package io.hierstack.posterior;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.Design;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.Stats;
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

  SoftmaxDraws(WeightModel model, double[][] intercepts, List<TermContext> contexts, int lanes) {
    this.model = model;
    this.draws = intercepts[0].length;
    this.padded = (draws + lanes - 1) / lanes * lanes;
    double[] zeros = new double[draws];
    this.intercepts = Arrays.stream(intercepts).map(k -> floats(k, zeros)).toArray(float[][]::new);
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
        double[] offset = t == carrier ? intercepts[k] : zeros;
        terms[t][k] = all.stream().map(c -> floats(c, offset)).toArray(float[][]::new);
      }
    }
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
    private final float[] ones = new float[padded];
    private final float[][] arrays = new float[4][];
    private final float[] factors = new float[4];
    private int waiting;
    private float[] sum = zeros;

    Softmax(FloatLoops loops) {
      this.loops = loops;
      Arrays.fill(ones, 1);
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
      Arrays.setAll(means, k -> means[k] / all);
      return Optional.of(weights);
    }

    private boolean exponentiate(Inputs inputs, List<Design> designs, int input) {
      int logits = intercepts.length;
      boolean hasReference = logits < odds.length && !isAbsent(inputs, logits, input);
      System.arraycopy(hasReference ? ones : zeros, 0, total, 0, padded);
      for (int k = 0; k < odds.length; k++) {
        if (k == logits || isAbsent(inputs, k, input)) {
          System.arraycopy(k == logits && hasReference ? ones : zeros, 0, odds[k], 0, padded);
        } else {
          setLogit(designs, input, k);
          if (!loops.exponentiate(odds[k], ones, total, padded)) {
            return false;
          }
        }
      }
      return total[0] > 0;
    }

    private void setLogit(List<Design> designs, int input, int k) {
      sum = carrier < 0 ? intercepts[k] : cell(terms[carrier][k], designs.get(carrier), input);
      for (int t = 0; t < terms.length; t++) {
        if (t != carrier) {
          addTerm(terms[t][k], designs.get(t), input, k);
        }
      }
      // Zeros fill the last four, and bring the sum into the odds if it is not yet there.
      while (waiting > 0 || sum != odds[k]) {
        add(zeros, 0, k);
      }
    }

    private void addTerm(float[][] term, Design design, int input, int k) {
      int count = design.match(indexed -> 1, dense -> term.length, shared -> term.length);
      for (int c = 0; c < count; c++) {
        int m = c;
        design.match(
            indexed -> add(cell(term, indexed, input), 1, k),
            dense -> add(term[m], dense.columns()[m][input], k),
            shared -> add(term[m], shared.columns()[m][k][input], k));
      }
    }

    /** Adds to a logit, once four arrays are waiting. Returns the sum so far. */
    private float[] add(float[] array, double factor, int k) {
      arrays[waiting] = array;
      factors[waiting++] = (float) factor;
      if (waiting == arrays.length) {
        loops.addFour(odds[k], sum, arrays, factors, 0, padded);
        sum = odds[k];
        waiting = 0;
      }
      return sum;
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
