package io.hierstack.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The parameters that both the estimator and its model have. */
public interface StackingParams extends Params {
  /** The column whose values each get a stack of their own. */
  default Param<String> segmentCol() {
    return new Param<>(this, "segmentCol", "the column whose values each get a stack of their own");
  }

  /** The quantiles that are appended for an outcome that is a number. */
  default DoubleArrayParam quantiles() {
    return new DoubleArrayParam(this, "quantiles", "the quantiles to append");
  }

  /** Whether each model's weight is appended too. */
  default BooleanParam withWeights() {
    return new BooleanParam(this, "withWeights", "whether to append each model's weight, w_NAME");
  }

  /** The text before the name of each appended column. */
  default Param<String> outputPrefix() {
    return new Param<>(this, "outputPrefix", "the text before the name of each appended column");
  }
}
