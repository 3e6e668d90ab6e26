package io.hierstack.engine.jvm;

import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** Limited-memory BFGS from the origin, with backtracking. */
final class Lbfgs {
  private static final int MEMORY = 20;
  private static final int MOST_ITERATIONS = 2000;
  private static final double LONGEST_MOVE = 2;
  private static final double SUFFICIENT_GAIN = 1e-4;

  /** {@code converged} is false if the search left the box or ran out of iterations. */
  record Result(double[] position, boolean converged) {}

  private record Point(double[] position, double[] gradient, double value) {}

  /** A step, and by how much the gradient fell along it. */
  private record Update(double[] step, double[] fall, double curvature) {}

  private final ToDoubleBiFunction<double[], double[]> function;
  private final List<Update> updates = new ArrayList<>();

  private Lbfgs(ToDoubleBiFunction<double[], double[]> function) {
    this.function = function;
  }

  /**
   * Climbs until no derivative exceeds the tolerance, or a coordinate exceeds the bound.
   *
   * @param function returns its value at a position, and fills the gradient
   */
  static Result maximise(
      ToDoubleBiFunction<double[], double[]> function, int size, double tolerance, double bound) {
    Lbfgs search = new Lbfgs(function);
    Point point = search.at(new double[size]);
    for (int i = 0; i < MOST_ITERATIONS && Vectors.largestMagnitude(point.position) < bound; i++) {
      Parallel.checkInterrupt();
      Point next = search.climb(point);
      if (next.value <= point.value || Vectors.largestMagnitude(next.gradient) < tolerance) {
        return new Result(next.position, true);
      }
      search.remember(point, next);
      point = next;
    }
    return new Result(point.position, false);
  }

  private Point at(double[] position) {
    double[] gradient = new double[position.length];
    return new Point(position, gradient, function.applyAsDouble(position, gradient));
  }

  /** A better point, or the same one if rounding allows no gain. */
  private Point climb(Point from) {
    double[] direction = direction(from.gradient);
    double slope = Vectors.dot(direction, from.gradient);
    double length = Math.min(1, LONGEST_MOVE / Vectors.largestMagnitude(direction));
    for (int halvings = 0; halvings < 40; halvings++, length /= 2) {
      double[] position = from.position.clone();
      Vectors.addScaled(position, length, direction);
      Point trial = at(position);
      if (trial.value >= from.value + SUFFICIENT_GAIN * length * slope) {
        return trial;
      }
    }
    return from;
  }

  /** The two-loop recursion. */
  private double[] direction(double[] gradient) {
    double[] direction = gradient.clone();
    double[] shares = new double[updates.size()];
    for (int i = updates.size() - 1; i >= 0; i--) {
      shares[i] = Vectors.dot(updates.get(i).step, direction) / updates.get(i).curvature;
      Vectors.addScaled(direction, -shares[i], updates.get(i).fall);
    }
    if (!updates.isEmpty()) {
      Update last = updates.get(updates.size() - 1);
      double scale = last.curvature / Vectors.dot(last.fall, last.fall);
      Arrays.setAll(direction, i -> scale * direction[i]);
    }
    for (int i = 0; i < updates.size(); i++) {
      double back = Vectors.dot(updates.get(i).fall, direction) / updates.get(i).curvature;
      Vectors.addScaled(direction, shares[i] - back, updates.get(i).step);
    }
    return direction;
  }

  private void remember(Point from, Point to) {
    double[] step = to.position.clone();
    Vectors.addScaled(step, -1, from.position);
    double[] fall = from.gradient.clone();
    Vectors.addScaled(fall, -1, to.gradient);
    double curvature = Vectors.dot(step, fall);
    // The score is not concave everywhere; an update from a convex stretch would point downhill.
    if (curvature > 1e-10 * Vectors.dot(fall, fall)) {
      updates.add(new Update(step, fall, curvature));
    }
    if (updates.size() > MEMORY) {
      updates.remove(0);
    }
  }
}
