package io.hierstack.trees;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * Boosted trees for each fold, none of which saw that fold. It has none if they found no signal.
 */
public final class CrossFit {
  /** Bounds time and memory. The rows left over still get logits, and count in the sampler. */
  private static final int MOST_ROWS = 30_000;

  /** In standard errors. The sampler shrinks the trees that pass, so this need not be strict. */
  private static final double LEAST_EVIDENCE = 2;

  private static final double LIFT = 0.01;
  private static final CrossFit NONE = new CrossFit(List.of(), 0, 0);

  private final List<TreeSum> byFold;
  private final int features;
  private final int outputs;

  private CrossFit(List<TreeSum> byFold, int features, int outputs) {
    this.features = features;
    this.byFold = byFold;
    this.outputs = outputs;
  }

  public static CrossFit learn(Predictors x, MixtureLoss mixture, Folds folds) {
    if (folds.count() < 2) {
      return NONE;
    }
    int[] rows =
        x.rows <= MOST_ROWS
            ? IntStream.range(0, x.rows).toArray()
            : new CombinationSampler(Seeds.stream(0), x.rows, MOST_ROWS).sample();
    List<TreeSum> byFold = Boosting.run(x.select(rows), mixture.select(rows), folds.select(rows));
    CrossFit fit = new CrossFit(byFold, x.features.length, x.outputs());
    return fit.evidence(x, mixture, folds) > LEAST_EVIDENCE ? fit : NONE;
  }

  /** The number of trees in each fold. */
  public int rounds() {
    return byFold.isEmpty() ? 0 : byFold.get(0).trees().size();
  }

  /** Whether the trees were grown on predictors of this shape. */
  public boolean canRead(int featureCount, int outputCount) {
    return byFold.isEmpty() || (features == featureCount && outputs == outputCount);
  }

  /** The average over the folds, for rows that none has seen, as [model][row]. */
  public double[][] logits(Predictors x) {
    double[][] logits = new double[x.models][x.rows];
    int[] rows = IntStream.range(0, x.rows).toArray();
    byFold.forEach(fold -> fold.addTo(logits, 1.0 / byFold.size(), x, rows));
    return logits;
  }

  /** For the training rows, each from the trees that did not see it, as [model][row]. */
  public double[][] outOfFold(Predictors x, Folds folds) {
    double[][] logits = new double[x.models][x.rows];
    for (int fold = 0; fold < byFold.size(); fold++) {
      byFold.get(fold).addTo(logits, 1, x, folds.inside(fold));
    }
    return logits;
  }

  /** Deflated, in base 64. */
  public String encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      out.writeInt(byFold.size());
      out.writeInt(features);
      out.writeInt(outputs);
      for (TreeSum fold : byFold) {
        fold.write(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  /** Throws {@link IllegalArgumentException} if the text is not what {@link #encode} gave. */
  public static CrossFit decode(String text) {
    byte[] deflated = Base64.getDecoder().decode(text);
    try (var inflater = new InflaterInputStream(new ByteArrayInputStream(deflated))) {
      // Reading to the end verifies the checksum before any count is believed.
      var in = new DataInputStream(new ByteArrayInputStream(inflater.readAllBytes()));
      int folds = in.readInt();
      int features = in.readInt();
      int outputs = in.readInt();
      List<TreeSum> byFold = new ArrayList<>();
      while (byFold.size() < folds) {
        byFold.add(TreeSum.read(in, outputs));
      }
      return new CrossFit(List.copyOf(byFold), features, outputs);
    } catch (IOException e) {
      throw new IllegalArgumentException("its trees cannot be read", e);
    }
  }

  /** The score test, in standard errors over units, of a zero slope on the out-of-fold logits. */
  private double evidence(Predictors x, MixtureLoss mixture, Folds folds) {
    double[][] logits = Stats.transpose(outOfFold(x, folds));
    double[] start = mixture.constantLogits(IntStream.range(0, x.rows).toArray(), LIFT);
    double[] slopes = new double[x.models];
    double[] byUnit = new double[folds.unitCount()];
    for (int row = 0; row < x.rows; row++) {
      double[] weights = start.clone();
      mixture.softmax(row, weights);
      mixture.slopes(row, weights, slopes);
      byUnit[folds.unitOf(row)] += mixture.rowWeights[row] * Vectors.dot(slopes, logits[row]);
    }
    double se = Stats.seOfSum(byUnit);
    return se > 0 ? Stats.sum(byUnit) / se : 0;
  }
}
