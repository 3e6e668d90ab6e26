package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Gp;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An exact Gaussian process: its coefficients are its values at the distinct training inputs. */
public final class ExactGpBasis implements Basis {
  /** Added to the kernel's unit diagonal, so that close points leave it positive definite. */
  public static final double JITTER = 1e-8;

  private final GpAxes axes;
  private final double[][] points;
  private final double[][] squaredDistances;
  private final Map<List<Double>, Integer> positions = new HashMap<>();

  /** Takes the points as [point][axis]. */
  ExactGpBasis(GpAxes axes, double[][] points) {
    this.axes = axes;
    this.points = points;
    this.squaredDistances = new double[points.length][];
    for (int i = 0; i < points.length; i++) {
      positions.put(key(points[i]), i);
      squaredDistances[i] = squaredDistancesTo(points[i]);
    }
  }

  static ExactGpBasis fromJson(Gp term, JsonValue json) {
    double[][] points = json.matrix("points");
    boolean fits =
        points.length > 0
            && points.length <= GpPlan.MOST_POINTS
            && points[0].length == term.inputs().size();
    JsonValue.expect(fits, "a coordinate for each input", json.required("points"));
    return new ExactGpBasis(GpAxes.fromJson(term, json), points);
  }

  /** The distinct standardised training inputs, as [point][axis]. */
  public double[][] points() {
    return points;
  }

  public double[][] squaredDistances() {
    return squaredDistances;
  }

  public double[] squaredDistancesTo(double[] other) {
    double[] result = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      for (int d = 0; d < other.length; d++) {
        result[i] += (points[i][d] - other[d]) * (points[i][d] - other[d]);
      }
    }
    return result;
  }

  /** Fills the lower triangle with the kernel of amplitude one, and the jitter. */
  public void kernel(double lengthScale, double[][] lower) {
    double rate = -0.5 / (lengthScale * lengthScale);
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < i; j++) {
        lower[i][j] = correlation(rate * squaredDistances[i][j]);
      }
      lower[i][i] = 1 + JITTER;
    }
  }

  /** exp, but zero where it is negligible: products of tiny values are slow denormals. */
  public static double correlation(double exponent) {
    return exponent < -50 ? 0 : Math.exp(exponent);
  }

  /** The Cholesky factor of {@link #kernel}. */
  public void factor(double lengthScale, double[][] lower) {
    kernel(lengthScale, lower);
    if (Cholesky.factorInPlace(lower, 0) >= 0) {
      throw new IllegalStateException("The kernel is singular at length scale " + lengthScale);
    }
  }

  @Override
  public int size() {
    return points.length;
  }

  @Override
  public double[][] inputs(Fields rows) {
    return axes.coordinates(rows);
  }

  @Override
  public Design.Indexed design(double[][] inputs) {
    return new Design.Indexed(
        Arrays.stream(Stats.transpose(inputs))
            .mapToInt(point -> positions.getOrDefault(key(point), Design.Indexed.UNSEEN))
            .toArray());
  }

  @Override
  public Map<String, Object> toJson() {
    Map<String, Object> json = axes.toJson("exact_gp");
    json.put("points", points);
    return json;
  }

  @Override
  public List<String> warnings() {
    return axes.warnings();
  }

  private static List<Double> key(double[] point) {
    return Arrays.stream(point).map(x -> x + 0.0).boxed().toList();
  }
}
