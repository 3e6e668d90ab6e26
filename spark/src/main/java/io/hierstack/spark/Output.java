package io.hierstack.spark;

import io.hierstack.Weigher;
import io.hierstack.blending.BlendColumns;
import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The columns that a model appends, and one row's values in them.
 *
 * @param weighed the models whose weights are asked for
 */
record Output(
    String prefix, List<String> classes, double[] quantiles, List<String> weighed, boolean segments)
    implements Serializable {

  static Output of(StackingParams params, List<String> classes, List<String> models) {
    return new Output(
        params.getOrDefault(params.outputPrefix()),
        classes,
        params.getOrDefault(params.quantiles()),
        (boolean) params.getOrDefault(params.withWeights()) ? models : List.of(),
        !params.getOrDefault(params.segmentCol()).isEmpty());
  }

  static void setDefaults(StackingParams params) {
    params.setDefault(params.segmentCol(), "");
    params.setDefault(params.quantiles(), BlendColumns.usualLevels());
    params.setDefault(params.withWeights(), false);
    params.setDefault(params.outputPrefix(), "");
  }

  StructType schema() {
    StructType schema = new StructType();
    for (String name : new BlendColumns(classes, quantiles).names()) {
      schema = schema.add(prefix + name, DataTypes.DoubleType);
    }
    if (!classes.isEmpty()) {
      schema = schema.add(prefix + BlendColumns.LIKELIEST, DataTypes.StringType);
    }
    for (String model : weighed) {
      schema = schema.add(prefix + "w_" + model, DataTypes.DoubleType);
    }
    return segments ? schema.add(prefix + "pooled", DataTypes.BooleanType) : schema;
  }

  StructType appendedTo(StructType given) {
    StructType schema = given;
    for (var field : schema().fields()) {
      if (Arrays.stream(given.fieldNames()).anyMatch(field.name()::equalsIgnoreCase)) {
        throw new InputException(
            "The output has a column '"
                + field.name()
                + "' of its own. Rename yours, or call setOutputPrefix(\"blend_\").");
      }
      schema = schema.add(field);
    }
    return schema;
  }

  Row row(Weigher weigher, Map<String, ?> cells, boolean pooled) {
    double[] summary = new BlendColumns(classes, quantiles).values(weigher.blend(cells));
    List<Object> values = new ArrayList<>();
    for (double value : summary) {
      values.add(value);
    }
    if (!classes.isEmpty()) {
      values.add(classes.get(Stats.argMax(summary)));
    }
    if (!weighed.isEmpty()) {
      Arrays.stream(weigher.weights(cells)).forEach(values::add);
    }
    if (segments) {
      values.add(pooled);
    }
    return RowFactory.create(values.toArray());
  }
}
