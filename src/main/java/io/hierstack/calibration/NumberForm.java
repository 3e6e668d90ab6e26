package io.hierstack.calibration;

import io.hierstack.folds.Folds;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import io.hierstack.trees.Objective;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A number is a centre plus a scale times a draw from one shape. They start from the mixture's
 * centre and width.
 *
 * @param scaleFree whether a small series counts as much as a large one, as in a panel
 * @param level the usual centre in training
 * @param range how far the centres lie from that level
 * @param width the usual width of the mixture
 * @param stretch the usual ratio of the errors to the width, by which the scale starts out right
 */
record NumberForm(
    Support support,
    boolean scaleFree,
    double level,
    double range,
    double width,
    double stretch,
    Shape shape)
    implements Form {
  private static final int CENTRE = 0;
  private static final int LOG_WIDTH = 1;

  /** The number of leading facts that depend on the units of the outcome. */
  static final int SIZES = 2;

  private static final int DISAGREEMENT = 2;
  private static final int MEDIAN_OFFSET = 3;
  private static final int RELATIVE_WIDTH = 4;

  /** From here on, the facts are each model's offset and the log of its relative spread. */
  private static final int MODELS = 5;

  /** A forecast that claims to be certain still gets this share of the usual width. */
  private static final double LEAST_WIDTH = 1e-6;

  /** Errors count squared this much further than usual, since a mean is judged by them. */
  private static final double REACH = 4;

  /** Multiplies the term for the simple average, which divides its penalty by the square. */
  private static final double FAVOUR = 4;

  /** Three quarters of standard normal draws are smaller than this. */
  private static final double USUAL_ERROR = 1.15;

  /** Learns what is usual from a sample of the training rows. */
  static NumberForm of(Support support, boolean scaleFree, List<Mix> mixes, double[] outcomes) {
    NumberForm plain = new NumberForm(support, scaleFree, 0, 1, 1e-100, 1, Shape.LOGISTIC);
    double[][] states =
        Stats.transpose(
            mixes.stream()
                .map(mix -> plain.draft(mix, new int[0]).state())
                .toArray(double[][]::new));
    double level = Stats.quantile(states[0], 0.5);
    double width = Stats.quantile(states[1], 0.75);
    double range =
        Stats.quantile(Arrays.stream(states[0]).map(c -> Math.abs(c - level)).toArray(), 0.75);
    double[] errors =
        IntStream.range(0, outcomes.length)
            .filter(i -> outcomes[i] > support.lower())
            .mapToDouble(i -> Math.abs(outcomes[i] - states[0][i]) / states[1][i])
            .filter(error -> error > 0)
            .toArray();
    double stretch = errors.length == 0 ? 1 : Stats.quantile(errors, 0.75) / USUAL_ERROR;
    return new NumberForm(
        support, scaleFree, level, Math.max(range, width), width, stretch, Shape.LOGISTIC);
  }

  static NumberForm fromJson(JsonValue json) {
    return new NumberForm(
        new Support(
            json.has("lower") ? json.number("lower") : Double.NEGATIVE_INFINITY,
            json.required("whole").asBoolean()),
        json.required("scale_free").asBoolean(),
        json.number("level"),
        json.number("range"),
        json.number("width"),
        json.number("stretch"),
        Shape.of(json.numbers("shape")));
  }

  @Override
  public List<Adjustment> steps() {
    // The scale is fitted twice: to standardise errors for the trees, then to what they leave.
    return List.of(
        Adjustment.LINEAR_SHIFT,
        Adjustment.LINEAR_SCALE,
        Adjustment.TREE_SHIFT,
        Adjustment.LINEAR_SCALE,
        Adjustment.TREE_SCALE);
  }

  @Override
  public Draft draft(Mix mix, int[] described) {
    double[] centres = mix.each(Predictive::typicalValue);
    double[] spreads = mix.each(Predictive::typicalSpread);
    double centre = mix.mean(centres);
    double spread = mix.mean(spreads);
    double least = LEAST_WIDTH * width;
    double unit = Math.max(least, Math.sqrt(spread * spread + mix.variance(centres)));
    double[] facts = new double[MODELS + 2 * described.length];
    double squares = 0;
    for (int j = 0; j < described.length; j++) {
      double offset = (centres[described[j]] - centre) / unit;
      facts[MODELS + 2 * j] = offset;
      facts[MODELS + 2 * j + 1] = Math.log(Math.max(least, spreads[described[j]]) / unit);
      squares += offset * offset / described.length;
    }
    facts[CENTRE] = centre;
    facts[LOG_WIDTH] = Math.log(unit / width);
    facts[DISAGREEMENT] = Math.log(squares + 0.01) / 2;
    facts[MEDIAN_OFFSET] = (Stats.quantile(centres, 0.5) - centre) / unit;
    facts[RELATIVE_WIDTH] = Math.log(unit / (unit + Math.abs(centre)));
    return new Draft(new double[] {centre, stretch * unit}, facts);
  }

  /**
   * A draft with two more pairs of facts for each model: its mean offset along a forecast's path
   * and the rest of its offset here, then its trend up to here and in all. As in the pairs before
   * them, the first of each is a term of the shift, and the second one of the scale.
   */
  @Override
  public Draft along(Draft draft, List<Draft> path, double position) {
    int count = draft.facts().length;
    double[] facts = Arrays.copyOf(draft.facts(), count + 2 * (count - MODELS));
    Draft first = path.get(0);
    Draft last = path.get(path.size() - 1);
    double scale = draft.state()[1];
    for (int j = MODELS, at = count; j < count; j += 2, at += 4) {
      for (Draft other : path) {
        facts[at] += other.facts()[j] * other.state()[1] / scale / path.size();
      }
      facts[at + 1] = facts[j] - facts[at];
      facts[at + 3] = (centre(last, j) - centre(first, j)) / scale;
      facts[at + 2] = position * facts[at + 3];
    }
    return new Draft(draft.state(), facts);
  }

  @Override
  public double[] terms(Adjustment step, Draft draft) {
    double[] facts = draft.facts();
    double[] terms = new double[MODELS + (facts.length - MODELS) / 2];
    double absolute = scaleFree ? 0 : 1;
    double height = (facts[CENTRE] - level) / range;
    terms[0] = 1;
    if (step.isShift()) {
      // A shift is measured in scales. These factors undo that, giving a plain regression.
      double usual = width * stretch / draft.state()[1];
      double own = usual * Math.exp(facts[LOG_WIDTH]) / stretch;
      terms[1] = absolute * usual;
      terms[2] = scaleFree ? facts[CENTRE] / draft.state()[1] / 10 : usual * height;
      terms[3] = own * facts[MEDIAN_OFFSET];
      for (int j = MODELS; j < terms.length; j++) {
        terms[j] = own * facts[2 * j - MODELS];
        // One coefficient moves the centre to the simple average, so few rows can learn it.
        terms[4] += absolute * FAVOUR * terms[j] / (terms.length - MODELS);
      }
    } else {
      terms[1] = absolute * facts[LOG_WIDTH];
      terms[2] = absolute * height / (1 + Math.abs(height));
      terms[3] = facts[DISAGREEMENT];
      terms[4] = facts[RELATIVE_WIDTH];
      for (int j = MODELS; j < terms.length; j++) {
        terms[j] = facts[2 * j - MODELS + 1];
      }
    }
    Arrays.setAll(terms, j -> Form.limited(terms[j]));
    return terms;
  }

  @Override
  public void move(Adjustment step, Draft draft, double[] outputs) {
    if (step.isShift()) {
      draft.state()[0] += draft.state()[1] * outputs[0];
    } else {
      draft.state()[1] *= Math.exp(Form.limited(outputs[0]));
    }
  }

  @Override
  public Objective objective(
      Adjustment step, List<Draft> drafts, double[] outcomes, double[] rowWeights) {
    double[] scales = drafts.stream().mapToDouble(draft -> draft.state()[1]).toArray();
    // An error of one scale costs more where the scale is large, unless the loss is free of scale.
    double power = scaleFree ? 0 : 1;
    double most = Stats.quantile(scales, 0.99);
    Arrays.setAll(scales, row -> Math.pow(Math.min(scales[row], most), power));
    double mean = Stats.mean(scales);
    Arrays.setAll(scales, row -> rowWeights[row] * scales[row] / mean);
    boolean[] atBound = atBound(outcomes);
    boolean censored = IntStream.range(0, atBound.length).anyMatch(row -> atBound[row]);
    return new LogisticErrors(
        step.isShift(),
        step.isShift() && !scaleFree && !censored ? REACH : 1,
        errors(drafts, outcomes),
        atBound,
        scales);
  }

  @Override
  public List<Form> finished(
      List<Draft> drafts, double[] outcomes, double[] rowWeights, Folds folds) {
    double[] errors = errors(drafts, outcomes);
    boolean[] atBound = atBound(outcomes);
    int[] falling =
        IntStream.range(0, errors.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -errors[row]))
            .mapToInt(row -> row)
            .toArray();
    return Parallel.map(
        folds.count() + 1,
        fold -> {
          int[] rows =
              fold == folds.count()
                  ? falling
                  : IntStream.of(falling).filter(folds.splits().get(fold).trains()).toArray();
          Shape learned = Shape.learn(errors, atBound, rowWeights, rows);
          return new NumberForm(support, scaleFree, level, range, width, stretch, learned);
        });
  }

  @Override
  public double width(Draft draft) {
    return draft.state()[1];
  }

  @Override
  public Predictive forecast(Draft draft) {
    return shape.distribution().rescaled(draft.state()[0], draft.state()[1]).on(support);
  }

  @Override
  public Map<String, Object> toJson() {
    Map<String, Object> json =
        JsonValue.object("kind", "numbers", "whole", support.whole(), "scale_free", scaleFree);
    if (Double.isFinite(support.lower())) {
      json.put("lower", support.lower());
    }
    json.putAll(
        JsonValue.object("level", level, "range", range, "width", width, "stretch", stretch));
    json.put("shape", shape.quantiles());
    return json;
  }

  /** The centre of the model whose offset is this fact, in a draft that no step has moved. */
  private double centre(Draft draft, int fact) {
    return draft.state()[0] + draft.facts()[fact] * draft.state()[1] / stretch;
  }

  private double[] errors(List<Draft> drafts, double[] outcomes) {
    double[] errors = new double[outcomes.length];
    Arrays.setAll(errors, i -> (outcomes[i] - drafts.get(i).state()[0]) / drafts.get(i).state()[1]);
    return errors;
  }

  private boolean[] atBound(double[] outcomes) {
    boolean[] atBound = new boolean[outcomes.length];
    for (int row = 0; row < atBound.length; row++) {
      atBound[row] = outcomes[row] <= support.lower();
    }
    return atBound;
  }
}
