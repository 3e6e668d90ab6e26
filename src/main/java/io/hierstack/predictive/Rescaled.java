package io.hierstack.predictive;

import java.util.Arrays;

/** A continuous distribution, stretched and then shifted. */
final class Rescaled extends Predictive {
  private final Predictive shape;
  private final double shift;
  private final double scale;

  Rescaled(Predictive shape, double shift, double scale) {
    this.shape = shape;
    this.shift = shift;
    this.scale = scale;
  }

  @Override
  public boolean isDiscrete() {
    return false;
  }

  @Override
  public double logDensity(double y) {
    return shape.logDensity((y - shift) / scale) - Math.log(scale);
  }

  @Override
  public double cdf(double y) {
    return shape.cdf((y - shift) / scale);
  }

  @Override
  public double mean() {
    return shift + scale * shape.mean();
  }

  @Override
  public double sd() {
    return scale * shape.sd();
  }

  @Override
  public double typicalValue() {
    return shift + scale * shape.typicalValue();
  }

  @Override
  public double typicalSpread() {
    return scale * shape.typicalSpread();
  }

  @Override
  Excess beyond(double bound, int side) {
    Excess unit = shape.beyond((bound - shift) / scale, side);
    return new Excess(scale * unit.first(), scale * scale * unit.second());
  }

  @Override
  double density(double y) {
    return shape.density((y - shift) / scale) / scale;
  }

  @Override
  double inverseCdf(double level) {
    return shift + scale * shape.inverseCdf(level);
  }

  @Override
  double survival(double y) {
    return shape.survival((y - shift) / scale);
  }

  @Override
  double[] landmarks() {
    return Arrays.stream(shape.landmarks()).map(value -> shift + scale * value).toArray();
  }
}
