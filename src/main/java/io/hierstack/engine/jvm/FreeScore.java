package io.hierstack.engine.jvm;

import io.hierstack.encoding.WeightModel;
import java.util.function.ToDoubleBiFunction;

/** A log score as a function of one vector, {@link Coefficients#free}, whose gradient it fills. */
final class FreeScore implements ToDoubleBiFunction<double[], double[]> {
  private final LogScore score;
  private final Coefficients values;
  private final Coefficients slopes;

  FreeScore(WeightModel model, LogScore score) {
    this.score = score;
    this.values = Coefficients.zeros(model);
    this.slopes = Coefficients.zeros(model);
  }

  int size() {
    return values.free().size();
  }

  @Override
  public double applyAsDouble(double[] position, double[] gradient) {
    values.setFree(position);
    double value = score.evaluate(values, slopes);
    slopes.poolInto(gradient);
    return value;
  }

  double[] gradient(double[] position) {
    double[] gradient = new double[position.length];
    applyAsDouble(position, gradient);
    return gradient;
  }
}
