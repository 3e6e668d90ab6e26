package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Gp;
import io.hierstack.model.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An approximate Gaussian process (Riutort-Mayol et al. 2023): products of sine waves on a box
 * around the training inputs, each with the prior variance of the kernel's spectrum at its
 * frequency. All vanish on and beyond the box's edge.
 */
public final class HilbertBasis implements Basis {
  /** Their rule: m waves on a half-width L resolve length scales down to 1.75 L / m. */
  static final double RESOLUTION = 1.75;

  private final GpAxes axes;
  private final double[] lower;
  private final double[] upper;
  private final int waves;
  private final double margin;
  private final double[] squaredFrequencies;

  /** The box runs from lower to upper; it has this many waves along each axis. */
  HilbertBasis(GpAxes axes, double[] lower, double[] upper, int waves, double margin) {
    this.axes = axes;
    this.lower = lower;
    this.upper = upper;
    this.waves = waves;
    this.margin = margin;
    this.squaredFrequencies = new double[size()];
    for (int m = 0; m < size(); m++) {
      for (int d = 0; d < dimension(); d++) {
        squaredFrequencies[m] += Math.pow(frequency(wave(m, d), d), 2);
      }
    }
  }

  static HilbertBasis fromJson(Gp term, JsonValue json) {
    double[] lower = json.numbers("lower");
    double[] upper = json.numbers("upper");
    int waves = (int) json.number("waves");
    int dimension = term.inputs().size();
    JsonValue.expect(
        lower.length == dimension
            && upper.length == dimension
            && waves > 0
            && Math.pow(waves, dimension) <= GpPlan.MOST_FUNCTIONS,
        "a box and a number of waves",
        json);
    return new HilbertBasis(
        GpAxes.fromJson(term, json), lower, upper, waves, json.number("margin"));
  }

  public int dimension() {
    return lower.length;
  }

  /** The number of waves along each axis. */
  public int waves() {
    return waves;
  }

  public double margin() {
    return margin;
  }

  /** 0 within the range of the training inputs, rising to 1 at the box's edge and beyond. */
  public double shareOfMarginCrossed(double[][] inputs, int input) {
    double share = 0;
    for (int d = 0; d < dimension(); d++) {
      double toEdge = Math.min(inputs[d][input] - lower[d], upper[d] - inputs[d][input]);
      share = Math.max(share, 1 - toEdge / margin);
    }
    return Math.min(share, 1);
  }

  /** The shortest length scale that the waves can draw. */
  public double shortestLengthScale() {
    double[] widths = new double[dimension()];
    Arrays.setAll(widths, this::width);
    return RESOLUTION * Stats.max(widths) / 2 / waves;
  }

  /** The squared length of each function's frequency vector. */
  public double[] squaredFrequencies() {
    return squaredFrequencies;
  }

  /** Fills each coefficient's prior sd: the root of the kernel's spectral density there. */
  public void priorSds(double amplitude, double lengthScale, double[] sds) {
    double peak = amplitude * Math.pow(Math.sqrt(2 * Math.PI) * lengthScale, dimension() / 2.0);
    double rate = -0.25 * lengthScale * lengthScale;
    for (int m = 0; m < sds.length; m++) {
      sds[m] = peak * ExactGpBasis.correlation(rate * squaredFrequencies[m]);
    }
  }

  @Override
  public int size() {
    return (int) Math.pow(waves, dimension());
  }

  @Override
  public double[][] inputs(Fields rows) {
    return axes.coordinates(rows);
  }

  @Override
  public Design.Dense design(double[][] inputs) {
    double[][] columns = new double[size()][inputs[0].length];
    for (double[] column : columns) {
      Arrays.fill(column, 1);
    }
    for (int d = 0; d < dimension(); d++) {
      double[][] sines = sines(d, inputs[d]);
      for (int m = 0; m < columns.length; m++) {
        Vectors.multiply(columns[m], sines[wave(m, d)], columns[m], columns[m].length);
      }
    }
    return new Design.Dense(columns);
  }

  @Override
  public Map<String, Object> toJson() {
    Map<String, Object> json = axes.toJson("hilbert_gp");
    json.putAll(JsonValue.object("lower", lower, "upper", upper, "waves", waves, "margin", margin));
    return json;
  }

  @Override
  public List<String> warnings() {
    return axes.warnings();
  }

  @Override
  public Optional<String> note(Term term) {
    return Optional.of(
        Text.format(
            "%s uses the Hilbert-space approximation, with %d basis functions. Set basis=N to"
                + " change their number, or basis=exact.",
            term, size()));
  }

  private double[][] sines(int axis, double[] values) {
    double[][] sines = new double[waves][values.length];
    double height = Math.sqrt(2 / width(axis));
    for (int i = 0; i < values.length; i++) {
      boolean inside = values[i] > lower[axis] && values[i] < upper[axis];
      for (int wave = 0; inside && wave < waves; wave++) {
        sines[wave][i] = height * Math.sin(frequency(wave, axis) * (values[i] - lower[axis]));
      }
    }
    return sines;
  }

  /** Which of an axis's waves a function uses: that digit of its number, in base {@code waves}. */
  private int wave(int function, int axis) {
    return function / (int) Math.pow(waves, axis) % waves;
  }

  private double frequency(int wave, int axis) {
    return (wave + 1) * Math.PI / width(axis);
  }

  private double width(int axis) {
    return upper[axis] - lower[axis];
  }
}
