package io.hierstack.trees;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.internal.threads.Parallel;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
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

  private static final int FEWEST_ROWS_IN_A_BLOCK = 100;

  /** No trees. */
  public static final CrossFit NONE = new CrossFit(List.of(), 0, 0);

  private final List<TreeSum> byFold;
  private final int features;
  private final int outputs;
  private final Lazy<FlatForest> compiled;

  private CrossFit(List<TreeSum> byFold, int features, int outputs) {
    this.features = features;
    this.byFold = byFold;
    this.outputs = outputs;
    this.compiled = new Lazy<>(() -> new FlatForest(trees(), outputs));
  }

  /** Boosts every fold on the objective that is made for its training rows. */
  public static CrossFit learn(
      Predictors x, Function<int[], Objective> objectiveOfRows, Folds folds, Growth growth) {
    if (folds.count() < 2) {
      return NONE;
    }
    int[] rows =
        x.rows <= MOST_ROWS
            ? IntStream.range(0, x.rows).toArray()
            : new CombinationSampler(Seeds.stream(0), x.rows, MOST_ROWS).sample();
    Predictors selected = x.select(rows);
    Folds theirFolds = folds.select(rows);
    List<Booster> boosters =
        Parallel.map(
            folds.count(),
            fold -> new Booster(selected, rows, objectiveOfRows, theirFolds, fold, growth));
    int rounds = Boosting.bestRound(boosters, growth);
    List<TreeSum> byFold =
        Parallel.map(
            boosters.size(),
            fold -> TreeSum.centred(boosters.get(fold).firstTrees(rounds), selected));
    return new CrossFit(byFold, x.features.length, x.outputs());
  }

  private List<Tree> trees() {
    return byFold.stream().flatMap(fold -> fold.trees().stream()).toList();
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
    double[] centres = centres();
    double[] total = new double[x.models];
    int[] sums =
        x.rows < FEWEST_ROWS_IN_A_BLOCK
            ? compiled.get().sums(x)
            : BlockForest.sums(trees(), x, outputs);
    for (int row = 0; row < x.rows && !byFold.isEmpty(); row++) {
      Tree.logits(sums, x, row, total);
      for (int k = 0; k < total.length; k++) {
        logits[k][row] = total[k] / byFold.size() - centres[k];
      }
    }
    return logits;
  }

  /** The first folds alone. Each is a whole forest, so their average is only a little noisier. */
  public CrossFit firstFolds(int count) {
    return new CrossFit(byFold.subList(0, Math.min(count, byFold.size())), features, outputs);
  }

  /** The number of trees that a new row passes through. */
  public int treeCount() {
    return byFold.size() * rounds();
  }

  /** For the training rows, each from the trees that did not see it, as [model][row]. */
  public double[][] outOfFold(Predictors x, Folds folds) {
    double[][] logits = new double[x.models][x.rows];
    for (int fold = 0; fold < byFold.size(); fold++) {
      byFold.get(fold).addTo(logits, x, folds.inside(fold));
    }
    return logits;
  }

  /** What {@link #logits} takes away from each output, to centre it on the training rows. */
  public double[] centres() {
    double[] centres = new double[outputs];
    byFold.forEach(
        fold ->
            Vectors.addScaled(
                centres, 1.0 / byFold.size(), Arrays.copyOf(fold.centres(), outputs)));
    return centres;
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
  public double evidence(Predictors x, Objective objective, Folds folds) {
    double[][] logits = Stats.transpose(outOfFold(x, folds));
    double[] slopes = new double[x.outputs()];
    double[] curvatures = new double[x.outputs()];
    double[] byUnit = new double[folds.unitCount()];
    for (int row = 0; row < x.rows; row++) {
      objective.differentiate(row, new double[x.models], slopes, curvatures);
      byUnit[folds.unitOf(row)] += Vectors.dot(slopes, logits[row], x.models);
    }
    double se = Stats.seOfSum(byUnit);
    return se > 0 ? Stats.sum(byUnit) / se : 0;
  }
}
