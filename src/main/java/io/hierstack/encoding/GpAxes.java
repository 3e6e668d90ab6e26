package io.hierstack.encoding;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.model.Gp;
import io.hierstack.model.Input;
import io.hierstack.table.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The standardised inputs of a Gaussian process, in either of its forms. */
record GpAxes(List<Input> inputs, List<Standardiser> standardisers) {
  static GpAxes learn(Gp term, Table table) {
    return new GpAxes(
        term.inputs(),
        term.inputs().stream().map(in -> Standardiser.learn(in, in.values(table))).toList());
  }

  static GpAxes fromJson(Gp term, JsonNode json) {
    return new GpAxes(
        term.inputs(),
        IntStream.range(0, term.inputs().size())
            .mapToObj(d -> Standardiser.fromJson(json.required("axes").required(d)))
            .toList());
  }

  /** As [axis][row]. */
  double[][] coordinates(Table table) {
    return axes()
        .mapToObj(d -> standardisers.get(d).apply(inputs.get(d).values(table)))
        .toArray(double[][]::new);
  }

  List<Map<String, Object>> toJson() {
    return axes().mapToObj(d -> standardisers.get(d).toJson(inputs.get(d))).toList();
  }

  List<String> warnings() {
    return axes()
        .filter(d -> standardisers.get(d).isConstant())
        .mapToObj(d -> Standardiser.constantWarning(inputs.get(d)))
        .toList();
  }

  private IntStream axes() {
    return IntStream.range(0, inputs.size());
  }
}
