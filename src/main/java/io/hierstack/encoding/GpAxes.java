package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.Gp;
import io.hierstack.table.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The standardised inputs of a Gaussian process, in either of its forms. */
record GpAxes(List<Reading> readings, List<Standardiser> standardisers) {
  static GpAxes learn(Gp term, Table table) {
    List<Reading> readings =
        term.inputs().stream().map(input -> Reading.learn(term, input, false, table)).toList();
    return new GpAxes(
        readings,
        readings.stream()
            .map(in -> Standardiser.learn(in.input(), in.values(Fields.of(table))))
            .toList());
  }

  static GpAxes fromJson(Gp term, JsonValue json) {
    return new GpAxes(
        Reading.fromJson(term, false, json),
        IntStream.range(0, term.inputs().size())
            .mapToObj(d -> Standardiser.fromJson(json.required("axes").required(d)))
            .toList());
  }

  /** As [axis][row]. */
  double[][] coordinates(Fields rows) {
    return axes()
        .mapToObj(d -> standardisers.get(d).apply(readings.get(d).values(rows)))
        .toArray(double[][]::new);
  }

  /** Starts the saved form of a process. */
  Map<String, Object> toJson(String kind) {
    return JsonValue.object(
        "kind", kind,
        "axes", axes().mapToObj(d -> standardisers.get(d).toJson(readings.get(d).input())).toList(),
        "readings", Reading.toJson(readings));
  }

  List<String> warnings() {
    return axes()
        .filter(d -> standardisers.get(d).isConstant())
        .mapToObj(d -> Standardiser.constantWarning(readings.get(d).input()))
        .toList();
  }

  private IntStream axes() {
    return IntStream.range(0, readings.size());
  }
}
