package io.hierstack.evaluate;

import io.hierstack.Weights;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.predictive.Predictions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Whether predicted probabilities came true as often as they said. Immutable. */
public final class Calibration {
  private static final int BINS = 10;

  /** What is checked. */
  public enum Kind {
    /**
     * The probability integral transform: the forecast's CDF at the outcome. It should be uniform.
     */
    PIT,
    /** The chance given to the positive class of two. */
    POSITIVE_CLASS,
    /** The chance given to the likeliest class of several. */
    LIKELIEST_CLASS
  }

  /**
   * A tenth of the range of probabilities.
   *
   * @param predicted the mean chance given; for a PIT, the middle of the bin
   * @param observed how often the class occurred; for a PIT, the share of outcomes in the bin
   * @param rows how many rows that share is of
   */
  public record Bin(double predicted, double observed, int rows) {}

  private final Kind kind;

  /**
   * By row: the CDF just below the outcome and at it, or else a chance and whether it came true.
   */
  private final List<double[]> pairs;

  Calibration(Kind kind, List<double[]> pairs) {
    this.kind = kind;
    this.pairs = pairs;
  }

  /** Of the mixtures that these weights make of the predictions for the same rows. */
  public static Calibration of(Predictions predictions, Weights weights) {
    return Checks.of(predictions, weights::row)
        .calibration(IntStream.range(0, predictions.table().rowCount()).toArray());
  }

  /** Of the held-out forecasts of one of a leaderboard's blends. */
  public static Calibration of(Leaderboard board, String blend) {
    return Checks.ofForecasts(board.predictions(), row -> board.forecast(blend, row))
        .calibration(board.rows());
  }

  /** What the bins hold. */
  public Kind kind() {
    return kind;
  }

  /** In order, leaving out those that hold no prediction. */
  public List<Bin> bins() {
    List<Bin> bins = new ArrayList<>();
    for (int bin = 0; bin < BINS; bin++) {
      bins.add(kind == Kind.PIT ? ofOutcomes(bin) : ofChances(bin));
    }
    return bins.stream().filter(bin -> bin.rows > 0).toList();
  }

  /** An outcome with a probability of its own is spread evenly over it (Czado et al., 2009). */
  private Bin ofOutcomes(int bin) {
    double from = (double) bin / BINS;
    double to = (bin + 1.0) / BINS;
    double count = 0;
    for (double[] pair : pairs) {
      count +=
          pair[1] > pair[0]
              ? Math.max(0, Math.min(to, pair[1]) - Math.max(from, pair[0])) / (pair[1] - pair[0])
              : binOf(pair[1]) == bin ? 1 : 0;
    }
    return new Bin((from + to) / 2, count / pairs.size(), pairs.size());
  }

  private Bin ofChances(int bin) {
    List<double[]> own = pairs.stream().filter(pair -> binOf(pair[0]) == bin).toList();
    return new Bin(
        own.stream().mapToDouble(pair -> pair[0]).average().orElse(0),
        own.stream().mapToDouble(pair -> pair[1]).average().orElse(0),
        own.size());
  }

  private static int binOf(double probability) {
    return Math.min(BINS - 1, (int) (probability * BINS));
  }
}
