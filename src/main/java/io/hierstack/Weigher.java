package io.hierstack;

import io.hierstack.blending.CompiledFit;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Inputs;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.MissingModels;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.serving.ServedFit;
import io.hierstack.serving.WeigherFile;
import io.hierstack.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fit cut down to blend one row at a time inside an application. It keeps a few of the draws and
 * trees, and no training rows. It is immutable and thread-safe, starts no thread and touches no
 * file. Java's serialization and Kryo both carry it.
 *
 * <pre>{@code
 * fit.weigher().write(out);
 * Predictive forecast = Weigher.read(in).blend(Map.of("age", 41, "mean_a", 3.2, "mean_b", 2.9));
 * }</pre>
 *
 * <p>A row maps each of {@link #inputs} to a number, a string, a boolean or a {@code java.time}
 * date; null is a missing value, and other keys are ignored. Weights are in the order of {@link
 * #models}.
 */
public final class Weigher extends Blender implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Java's serialization carries only the bytes of {@link #write}. */
  private record Saved(byte[] bytes) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      try {
        return read(new ByteArrayInputStream(bytes));
      } catch (InputException e) {
        throw new InvalidObjectException(e.getMessage());
      }
    }
  }

  /** Kryo copies this field alone, and calls none of our code, so the rest is made on first use. */
  private final byte[] bytes;

  private transient volatile @Nullable ServedFit served;
  private transient volatile @Nullable Weigher renormalising;

  Weigher(ServedFit served) {
    this(WeigherFile.encode(served));
    this.served = served;
  }

  private Weigher(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Kryo, outside Spark, needs a constructor with no arguments. */
  @SuppressWarnings("unused")
  private Weigher() {
    this(new byte[0]);
  }

  /**
   * Reads what {@link #write} wrote, in this release or an earlier one, and leaves the stream open.
   *
   * @throws InputException if it is damaged, or larger than 256 MB
   * @throws UncheckedIOException if the stream fails
   */
  public static Weigher read(InputStream in) {
    try {
      Weigher weigher = new Weigher(WeigherFile.take(in));
      weigher.served = WeigherFile.decode(weigher.bytes);
      return weigher;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the weigher, and leaves the stream open. */
  public void write(OutputStream out) {
    try {
      out.write(bytes.clone());
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * One row's forecast, calibrated as the fit's is. Beside the inputs, the row has the models'
   * predictions under the names that they had in training, such as {@code mean_NAME}.
   */
  public Predictive blend(Map<String, ?> row) {
    return served().blend(row);
  }

  /** The forecasts of many rows. Each key of a row maps to an array of its values. */
  public Blended batchBlend(Map<String, ?> arrays) {
    return blend(served().table(arrays));
  }

  @Override
  public Blended blend(Predictions predictions, Progress progress) {
    return Parallel.onOneThread(() -> super.blend(predictions, progress));
  }

  @Override
  public Prediction predict(Table table, Progress progress) {
    return Parallel.onOneThread(() -> super.predict(table, progress));
  }

  /** One row's weights, which sum to one. */
  public double[] weights(Map<String, ?> row) {
    return served().weights(row, served().missingFrom(row));
  }

  /** One row's weights when these models have no prediction: the others share all the weight. */
  public double[] weights(Map<String, ?> row, Collection<String> missingModels) {
    if (!models().containsAll(missingModels) || missingModels.containsAll(models())) {
      throw InputException.of(
          "The missing models must be some, not all, of %s, but are %s.",
          Text.list(models()), Text.list(missingModels));
    }
    return served().weights(row, List.copyOf(missingModels));
  }

  /** The weights of many rows, as [row][model]. Each input maps to an array of its values. */
  public double[][] batchWeights(Map<String, ?> arrays) {
    Inputs rows = compiled().inputs(served().table(arrays));
    return IntStream.range(0, rows.count())
        .mapToObj(row -> compiled().predictor().meanWeights(rows.select(new int[] {row})))
        .toArray(double[][]::new);
  }

  /**
   * The weighted mean of the models' point predictions or probabilities, with no calibration. NaN
   * marks a missing one, which is refused unless the fit renormalises over missing models.
   */
  public double mix(Map<String, ?> row, double... predictions) {
    if (predictions.length != models().size()) {
      throw InputException.of(
          "Give a prediction for each of %s, not %d.", Text.list(models()), predictions.length);
    }
    List<String> missing = served().modelsWithout(k -> !Double.isNaN(predictions[k]));
    if (!missing.isEmpty() && missingModels() != MissingModels.RENORMALISE) {
      throw ServedFit.refusal(missing);
    }
    double[] weights = missing.isEmpty() ? weights(row) : weights(row, missing);
    return IntStream.range(0, weights.length)
        .filter(k -> weights[k] > 0)
        .mapToDouble(k -> weights[k] * predictions[k])
        .sum();
  }

  /** Whether the row has a level that training did not see, so that its weights are less sure. */
  public boolean isUnseen(Map<String, ?> row) {
    return served().isUnseen(row);
  }

  /** This weigher, letting the other models share the weight of those that a row lacks. */
  public Weigher renormalising() {
    Weigher known = renormalising;
    if (known == null) {
      known = withMissingModels(MissingModels.RENORMALISE);
      renormalising = known;
    }
    return known;
  }

  @Override
  public Weigher withMissingModels(MissingModels choice) {
    return choice == missingModels() ? this : with(compiled().with(choice));
  }

  @Override
  public Weigher uncalibrated() {
    return with(compiled().with(compiled().predictor(), Optional.empty()));
  }

  /** The keys that a row must have, beside the models' predictions. */
  public List<String> inputs() {
    return served().inputs();
  }

  /** The classes that a forecast numbers from 0; empty if the outcome is a number. */
  public List<String> classes() {
    return scoring().map(Scoring::classes).orElse(List.of());
  }

  /** How many of the fit's draws were kept. */
  public int draws() {
    return compiled().predictor().draws().size();
  }

  /** How far a weight is from the whole fit's, on average over up to 1,000 training rows. */
  public double meanError() {
    return served().errors().mean();
  }

  /** The largest such difference. */
  public double largestError() {
    return served().errors().largest();
  }

  /**
   * How far a forecast's mean or sd is from the whole fit's in 95% of those rows, in its own sds.
   * It is NaN if the fit was given no predictions.
   */
  public double blendError() {
    return served().errors().blend();
  }

  @Override
  public String toString() {
    return "Weigher[" + models() + " by " + compiled().predictor().model().formula() + "]";
  }

  @Override
  CompiledFit compiled() {
    return served().fit();
  }

  /** Threads that race here decode equal results. */
  private ServedFit served() {
    ServedFit known = served;
    if (known == null) {
      known = WeigherFile.decode(bytes);
      served = known;
    }
    return known;
  }

  private Weigher with(CompiledFit changed) {
    return new Weigher(new ServedFit(changed, served().errors()));
  }

  @Serial
  private Object writeReplace() {
    return new Saved(bytes);
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("A weigher is read only through its saved form");
  }
}
