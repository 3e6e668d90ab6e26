package io.hierstack.baseline;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Says why complete-pooling weights disagree with the ranking by elpd. */
public final class PoolingNotes {
  /** Twins' densities differ by less than this share, as a root mean square over the rows. */
  private static final double TWIN_DISTANCE = 0.01;

  /** A smaller difference in elpd is commonly read as none. */
  private static final double SMALL_ELPD_DIFFERENCE = 4;

  private static final int MOST_NOTES_OF_A_KIND = 3;

  private final List<String> models;
  private final double[] weights;
  private final double[] rowWeights;
  private final double rowTotal;
  private final double[][] densities;
  private final double[] totals;
  private final List<Integer> used;
  private final boolean[] twinned;

  private PoolingNotes(List<String> models, WeightedRows rows, double[] weights) {
    this.models = models;
    this.weights = weights;
    rowWeights = rows.weights;
    rowTotal = Stats.sum(rowWeights);
    densities = rows.densities();
    totals = rows.totals(rowWeights);
    used = IntStream.range(0, weights.length).filter(k -> weights[k] > 0).boxed().toList();
    twinned = new boolean[weights.length];
  }

  /** A few sentences on twins, and on models that score well but get no weight; often none. */
  public static List<String> explain(
      List<String> models, double[][] lpd, double[] rowWeights, double[] weights) {
    PoolingNotes notes = new PoolingNotes(models, new WeightedRows(lpd, rowWeights), weights);
    List<String> sentences = new ArrayList<>(notes.onTwins());
    sentences.addAll(notes.onZeros());
    return List.copyOf(sentences);
  }

  private List<String> onTwins() {
    List<String> notes = new ArrayList<>();
    for (int model : used) {
      if (twinned[model] || notes.size() == MOST_NOTES_OF_A_KIND) {
        continue;
      }
      List<Integer> twins =
          IntStream.range(0, weights.length)
              .filter(k -> !twinned[k] && distance(model, k, TWIN_DISTANCE) < TWIN_DISTANCE)
              .boxed()
              .toList();
      if (twins.size() > 1) {
        twins.forEach(k -> twinned[k] = true);
        notes.add(
            Text.format(
                "%s are twins: their densities differ by under 1%%. Read their total weight,"
                    + " %.3f; how it is split means little.",
                names(twins), twins.stream().mapToDouble(k -> weights[k]).sum()));
      }
    }
    return notes;
  }

  private List<String> onZeros() {
    int weakest = used.stream().min(Comparator.comparingDouble(k -> totals[k])).orElseThrow();
    double good = Math.min(totals[weakest], Stats.max(totals) - SMALL_ELPD_DIFFERENCE);
    List<Integer> passedOver =
        IntStream.range(0, weights.length)
            .filter(k -> weights[k] == 0 && !twinned[k] && totals[k] > good)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -totals[k]))
            .toList();
    List<String> notes = new ArrayList<>();
    passedOver.stream().limit(MOST_NOTES_OF_A_KIND).forEach(k -> notes.add(whyZero(k, weakest)));
    if (passedOver.size() > MOST_NOTES_OF_A_KIND) {
      List<Integer> rest = passedOver.subList(MOST_NOTES_OF_A_KIND, passedOver.size());
      notes.add("The same holds for " + names(rest) + ".");
    }
    return notes;
  }

  private String whyZero(int model, int weakest) {
    double[] distances = used.stream().mapToDouble(k -> -distance(model, k, 2)).toArray();
    int nearest = used.get(Stats.argMax(distances));
    String merit =
        totals[model] > totals[weakest]
            ? "it scores better than " + names(List.of(weakest))
            : Text.format(
                "its elpd is only %.1f below the best", Stats.max(totals) - totals[model]);
    return Text.format(
        "%s gets no constant weight although %s: weights reward what a model adds to the mixture,"
            + " not its own score, and the others already cover its good rows. It is most like %s.",
        names(List.of(model)), merit, names(List.of(nearest)));
  }

  /** The root mean square relative difference (at most 2), abandoned once it passes a limit. */
  private double distance(int a, int b, double limit) {
    double squares = 0;
    for (int i = 0; i < rowWeights.length && squares <= limit * limit * rowTotal; i++) {
      double mean = (densities[a][i] + densities[b][i]) / 2;
      double difference = mean == 0 ? 0 : (densities[a][i] - densities[b][i]) / mean;
      squares += rowWeights[i] * difference * difference;
    }
    return Math.sqrt(squares / rowTotal);
  }

  private String names(List<Integer> indices) {
    List<String> quoted = indices.stream().map(k -> "'" + models.get(k) + "'").toList();
    return quoted.size() == 2 ? String.join(" and ", quoted) : Text.list(quoted);
  }
}
