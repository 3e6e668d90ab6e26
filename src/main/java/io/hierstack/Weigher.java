package io.hierstack;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Inputs;
import io.hierstack.fitting.Fit;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.serving.JavaRows;
import io.hierstack.serving.ServedFit;
import io.hierstack.serving.WeigherFile;
import io.hierstack.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fit's mean weights, for one row at a time inside an application. It keeps a few of the draws
 * and no training rows. It is immutable and thread-safe, starts no thread and touches no file.
 *
 * <pre>{@code
 * fit.weigher().write(out);
 * double[] w = Weigher.read(in).weights(Map.of("region", "north", "age", 41));
 * }</pre>
 *
 * <p>A row maps each of {@link #inputs} to a number, a string, a boolean or a {@code java.time}
 * date; null is a missing value, and other keys are ignored. Weights are in the order of {@link
 * #models}.
 */
public final class Weigher implements Serializable {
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

  private final transient ServedFit served;
  private final transient Fit fit;
  private final transient List<String> inputs;

  Weigher(ServedFit served) {
    this.served = served;
    this.fit = served.fit();
    this.inputs = fit.recipe().formula.columns();
  }

  /**
   * Reads what {@link #write} wrote, in this release or an earlier one, and leaves the stream open.
   *
   * @throws InputException if it is damaged, or larger than 256 MB
   * @throws UncheckedIOException if the stream fails
   */
  public static Weigher read(InputStream in) {
    try {
      return new Weigher(WeigherFile.read(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the weigher, and leaves the stream open. */
  public void write(OutputStream out) {
    try {
      WeigherFile.write(served, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One row's weights, which sum to one. */
  public double[] weights(Map<String, ?> row) {
    return fit.predictor().meanWeights(encode(row));
  }

  /** One row's weights when these models have no prediction: the others share all the weight. */
  public double[] weights(Map<String, ?> row, Collection<String> missingModels) {
    if (!models().containsAll(missingModels) || missingModels.containsAll(models())) {
      throw InputException.of(
          "The missing models must be some, not all, of %s, but are %s.",
          Text.list(models()), Text.list(missingModels));
    }
    double[][] absent =
        models().stream()
            .map(model -> new double[] {missingModels.contains(model) ? 1 : 0})
            .toArray(double[][]::new);
    return fit.predictor().meanWeights(encode(row).without(absent));
  }

  /** The weights of many rows, as [row][model]. Each input maps to an array of its values. */
  public double[][] batchWeights(Map<String, ?> arrays) {
    // Constant weights read no column, so any array tells how many rows there are.
    List<String> columns =
        columnsOf(arrays).isEmpty()
            ? arrays.keySet().stream().limit(1).toList()
            : columnsOf(arrays);
    Inputs rows = fit.inputs(JavaRows.ofArrays(arrays, columns));
    return IntStream.range(0, rows.count())
        .mapToObj(row -> fit.predictor().meanWeights(rows.select(new int[] {row})))
        .toArray(double[][]::new);
  }

  /**
   * The weighted mean of the models' point predictions or probabilities. NaN marks a missing one,
   * which is refused unless the fit renormalises over missing models.
   */
  public double mix(Map<String, ?> row, double... predictions) {
    if (predictions.length != models().size()) {
      throw InputException.of(
          "Give a prediction for each of %s, not %d.", Text.list(models()), predictions.length);
    }
    List<String> missing =
        IntStream.range(0, predictions.length)
            .filter(k -> Double.isNaN(predictions[k]))
            .mapToObj(models()::get)
            .toList();
    if (!missing.isEmpty() && fit.recipe().missing != MissingModels.RENORMALISE) {
      throw new InputException(
          "There is no prediction of "
              + Text.list(missing)
              + ". To mix the others, make the weigher from fit.renormalising().");
    }
    double[] weights = missing.isEmpty() ? weights(row) : weights(row, missing);
    return IntStream.range(0, weights.length)
        .filter(k -> weights[k] > 0)
        .mapToDouble(k -> weights[k] * predictions[k])
        .sum();
  }

  /** Whether the row has a level that training did not see, so that its weights are less sure. */
  public boolean isUnseen(Map<String, ?> row) {
    return !fit.predictor().model().unseenRows(encode(row)).isEmpty();
  }

  /** As {@link StackingFit#predict}. From so few draws, the quantiles are rough. */
  public Prediction predict(Table table, Progress progress) {
    return new StackingFit(fit).predict(table, progress);
  }

  /** As {@link StackingFit#renormalising}. */
  public Weigher renormalising() {
    return new Weigher(new ServedFit(fit.renormalising(), meanError(), largestError()));
  }

  public List<String> models() {
    return fit.predictor().model().models();
  }

  /** The keys that a row must have. */
  public List<String> inputs() {
    return inputs;
  }

  /** How many of the fit's draws were kept. */
  public int draws() {
    return fit.predictor().draws().size();
  }

  /** How far a weight is from the whole fit's, on average over up to 1,000 training rows. */
  public double meanError() {
    return served.meanError();
  }

  /** The largest such difference. */
  public double largestError() {
    return served.largestError();
  }

  @Override
  public String toString() {
    return "Weigher[" + models() + " by " + fit.recipe().formula + "]";
  }

  private Inputs encode(Map<String, ?> row) {
    List<String> columns = columnsOf(row);
    return columns.isEmpty() ? new Inputs(List.of(), 1) : fit.inputs(JavaRows.ofRow(row, columns));
  }

  /** The inputs and, for a fit that renormalises, the keys that show which models are present. */
  private List<String> columnsOf(Map<String, ?> row) {
    if (fit.recipe().missing != MissingModels.RENORMALISE) {
      return inputs;
    }
    Stream<String> signs =
        Stream.concat(
            fit.origin().densityColumns().stream().filter(row::containsKey),
            fit.predictionColumns(row.keySet()).names().stream());
    return Stream.concat(inputs.stream(), signs).distinct().toList();
  }

  @Serial
  private Object writeReplace() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    write(bytes);
    return new Saved(bytes.toByteArray());
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("A weigher is read only through its saved form");
  }
}
