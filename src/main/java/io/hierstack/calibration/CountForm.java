package io.hierstack.calibration;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.predictive.Predictive;
import io.hierstack.trees.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A small count is negative binomial. The steps move the logs of its mean and of its dispersion,
 * which is the variance beyond a Poisson's over the squared mean.
 */
record CountForm() implements Form {
  /** The facts are the logs of the mean and of the dispersion, and then each model's log ratio. */
  private static final int MODELS = 2;

  private static final double LEAST_MEAN = 1e-3;
  private static final double LEAST_DISPERSION = 0.01;
  private static final double NUDGE = 0.01;

  @Override
  public List<Adjustment> steps() {
    return List.of(Adjustment.LINEAR_SHIFT, Adjustment.TREE_SHIFT, Adjustment.LINEAR_SCALE);
  }

  @Override
  public Draft draft(Mix mix, int[] described) {
    double[] means = mix.each(part -> Math.max(LEAST_MEAN, part.mean()));
    double mean = mix.mean(means);
    double variance = mix.mean(mix.each(part -> part.sd() * part.sd())) + mix.variance(means);
    double[] facts = new double[MODELS + described.length];
    facts[0] = Math.log(mean);
    facts[1] =
        Form.limited(Math.log(Math.max(LEAST_DISPERSION, (variance - mean) / (mean * mean))));
    for (int j = 0; j < described.length; j++) {
      facts[MODELS + j] = Math.log(means[described[j]] / mean);
    }
    return new Draft(Arrays.copyOf(facts, MODELS), facts);
  }

  @Override
  public double[] terms(Adjustment step, Draft draft) {
    double[] terms = new double[1 + (step.isShift() ? draft.facts().length : MODELS)];
    Arrays.setAll(terms, j -> j == 0 ? 1 : Form.limited(draft.facts()[j - 1]));
    return terms;
  }

  @Override
  public void move(Adjustment step, Draft draft, double[] outputs) {
    draft.state()[step.isShift() ? 0 : 1] += Form.limited(outputs[0]);
  }

  @Override
  public Objective objective(
      Adjustment step, List<Draft> drafts, double[] outcomes, double[] rowWeights) {
    return new Objective() {
      @Override
      public double score(int row, double[] outputs) {
        double[] state = drafts.get(row).state();
        double y = outcomes[row];
        if (!step.isShift()) {
          return rowWeights[row]
              * distribution(state[0], state[1] + Form.limited(outputs[0])).logDensity(y);
        }
        double size = Math.exp(-state[1]);
        double log = state[0] + outputs[0];
        return rowWeights[row] * (y * log - (y + size) * Math.log(size + Math.exp(log)));
      }

      @Override
      public void differentiate(int row, double[] outputs, double[] slopes, double[] curvatures) {
        if (step.isShift()) {
          double[] state = drafts.get(row).state();
          double mean = Math.exp(state[0] + outputs[0]);
          double damping = rowWeights[row] / (1 + mean * Math.exp(state[1]));
          slopes[0] = (outcomes[row] - mean) * damping;
          curvatures[0] = mean * damping;
        } else {
          double at = outputs[0];
          slopes[0] =
              (score(row, new double[] {at + NUDGE}) - score(row, new double[] {at - NUDGE}))
                  / (2 * NUDGE);
          curvatures[0] = rowWeights[row] > 0 ? slopes[0] * slopes[0] / rowWeights[row] : 0;
        }
      }
    };
  }

  @Override
  public Predictive forecast(Draft draft) {
    return distribution(draft.state()[0], draft.state()[1]);
  }

  @Override
  public Map<String, Object> toJson() {
    return JsonValue.object("kind", "counts");
  }

  private static Predictive distribution(double logMean, double logDispersion) {
    double mean = Math.exp(logMean);
    return Predictive.negativeBinomial(
        mean, Math.sqrt(mean + Math.exp(logDispersion) * mean * mean));
  }
}
