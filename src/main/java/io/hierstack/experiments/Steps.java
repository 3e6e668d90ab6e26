package io.hierstack.experiments;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The steps of one stage, in order: its splits, replicates or weeks. */
public record Steps(List<Step> all) {
  public Step get(int index) {
    return all.get(index);
  }

  /** One figure from each step. */
  public double[] each(ToDoubleFunction<Step> figure) {
    return all.stream().mapToDouble(figure).toArray();
  }

  /** The mean of a figure, for steps that are independent replicates. */
  public Estimate mean(ToDoubleFunction<Step> figure) {
    return Estimate.of(each(figure));
  }

  /** The array of this name from each step. */
  public List<double[]> arrays(String name) {
    return all.stream().map(step -> step.array(name)).toList();
  }
}
