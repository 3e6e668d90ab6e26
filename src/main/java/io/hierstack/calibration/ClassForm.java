package io.hierstack.calibration;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictive;
import io.hierstack.trees.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The steps add to the logs of the mixture's probabilities. With two classes they add to the
 * second's alone.
 *
 * @param logShares the log of each class's share of the training rows
 */
record ClassForm(double[] logShares) implements Form {
  /** Probabilities count as at least this, so that their logs are finite. */
  private static final double LEAST_CHANCE = 1e-4;

  /** Scales a change in probability to about the size of the matching change in logit. */
  private static final double LOGITS_IN_A_CHANCE = 3;

  /** With more classes, a slope on their shares stands in for an intercept for each. */
  private static final int MOST_INTERCEPTS = 12;

  static ClassForm of(int classes, double[] outcomes, double[] rowWeights) {
    double[] counts = new double[classes];
    for (int row = 0; row < outcomes.length; row++) {
      counts[(int) outcomes[row]] += rowWeights[row];
    }
    double total = Stats.sum(counts) + classes;
    return new ClassForm(Arrays.stream(counts).map(n -> Math.log((n + 1) / total)).toArray());
  }

  @Override
  public List<Adjustment> steps() {
    return List.of(Adjustment.LINEAR_SHIFT, Adjustment.TREE_SHIFT);
  }

  @Override
  public int outputs() {
    return logShares.length == 2 ? 1 : logShares.length;
  }

  /** The facts are the mixture's logits, and then how far each model's lie from them. */
  @Override
  public Draft draft(Mix mix, int[] described) {
    int classes = logShares.length;
    int outputs = outputs();
    double[] state = new double[classes];
    double[] facts = new double[outputs * (1 + described.length)];
    for (int c = 0; c < classes; c++) {
      int label = c;
      double[] chances = mix.each(part -> Math.exp(part.logDensity(label)));
      double mixed = mix.mean(chances);
      state[c] = Math.log(mixed + LEAST_CHANCE / 100);
      double sign = outputs == 1 && c == 0 ? -1 : 1;
      double blended = Math.log(mixed + LEAST_CHANCE);
      facts[c % outputs] += sign * blended;
      for (int j = 0; j < described.length; j++) {
        double own = Math.log(chances[described[j]] + LEAST_CHANCE);
        facts[(j + 1) * outputs + c % outputs] += sign * (own - blended);
      }
    }
    return new Draft(state, facts);
  }

  @Override
  public double[] terms(Adjustment step, Draft draft) {
    int outputs = outputs();
    int logits = draft.facts().length / outputs;
    int intercepts = outputs > 1 && outputs <= MOST_INTERCEPTS ? outputs : 0;

    int size = 1 + 2 * logits + intercepts;
    double[] terms = new double[outputs * size];
    for (int o = 0; o < outputs; o++) {
      terms[o * size] = outputs == 1 ? 1 : logShares[o];
      double blended = draft.facts()[o];
      for (int j = 0; j < logits; j++) {
        double offset = draft.facts()[j * outputs + o];
        terms[o * size + 1 + j] = offset;

        terms[o * size + 1 + logits + j] =
            LOGITS_IN_A_CHANCE
                * (j == 0 ? chance(blended) - 0.5 : chance(blended + offset) - chance(blended));
      }
      if (intercepts > 0) {
        terms[o * size + 1 + 2 * logits + o] = 1;
      }
    }
    return terms;
  }

  @Override
  public void move(Adjustment step, Draft draft, double[] outputs) {
    for (int o = 0; o < outputs.length; o++) {
      draft.state()[logShares.length - outputs.length + o] += outputs[o];
    }
  }

  @Override
  public Objective objective(
      Adjustment step, List<Draft> drafts, double[] outcomes, double[] rowWeights) {
    int first = logShares.length - outputs();
    return new Objective() {
      @Override
      public double score(int row, double[] outputs) {
        double chance = chances(drafts.get(row).state(), outputs)[(int) outcomes[row]];
        return rowWeights[row] * Math.log(chance);
      }

      @Override
      public void differentiate(int row, double[] outputs, double[] slopes, double[] curvatures) {
        double[] chances = chances(drafts.get(row).state(), outputs);
        for (int o = 0; o < slopes.length; o++) {
          double chance = chances[first + o];
          slopes[o] = rowWeights[row] * ((outcomes[row] == first + o ? 1 : 0) - chance);
          // Ridge allows for a softmax's competition between the classes by itself.
          curvatures[o] =
              rowWeights[row] * chance * (step.isLinear() && first == 0 ? 1 : 1 - chance);
        }
      }
    };
  }

  @Override
  public Predictive forecast(Draft draft) {
    return Predictive.classes(chances(draft.state(), new double[0]));
  }

  @Override
  public Map<String, Object> toJson() {
    return JsonValue.object("kind", "classes", "log_shares", logShares);
  }

  private double chance(double logit) {
    return outputs() == 1 ? 1 / (1 + Math.exp(-logit)) : Math.exp(logit);
  }

  /** The softmax, once the outputs are added to the last logits. */
  private static double[] chances(double[] logits, double[] outputs) {
    double[] chances = logits.clone();
    for (int o = 0; o < outputs.length; o++) {
      chances[logits.length - outputs.length + o] += outputs[o];
    }
    double most = Stats.max(chances);
    double total = 0;
    for (int c = 0; c < chances.length; c++) {
      chances[c] = chances[c] == most ? 1 : Math.exp(Math.max(-40, chances[c] - most));
      total += chances[c];
    }
    for (int c = 0; c < chances.length; c++) {
      chances[c] /= total;
    }
    return chances;
  }
}
