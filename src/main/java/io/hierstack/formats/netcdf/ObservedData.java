package io.hierstack.formats.netcdf;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.ColumnSource;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Input;
import io.hierstack.formats.Limit;
import io.hierstack.formats.array.Box;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * ArviZ's data groups as a table, with a row for each element of the outcome, the last axis
 * fastest. The columns are its coordinates, and every variable that runs along its dimensions.
 */
public final class ObservedData implements ColumnSource {
  private static final String OUTCOMES = "observed_data";
  private static final String INPUTS = "constant_data";

  private final List<String> dimensions;
  private final int[] shape;
  private final int[] strides;
  private final int rowCount;
  private final Map<String, IntFunction<String>> columns = new LinkedHashMap<>();

  private ObservedData(Variable outcome) throws FormatException {
    this.dimensions = outcome.dimensions();
    this.shape = outcome.shape();
    this.strides = Box.strides(shape);
    this.rowCount = Limit.ROWS.check(Box.product(shape));
    for (int axis : IntStream.range(0, shape.length).toArray()) {
      if (!Variable.isUnnamed(dimensions.get(axis))) {
        List<String> labels = outcome.labels(axis);
        columns.put(dimensions.get(axis), row -> labels.get(index(row, axis)));
      }
    }
  }

  /** The outcome need be named only if the observed variables differ in shape. */
  public static ObservedData read(Input input, @Nullable String outcome) throws IOException {
    try (NetCdfFile file = NetCdfFile.open(input)) {
      List<Variable> outcomes = file.variables(OUTCOMES);
      List<Variable> all = new ArrayList<>(file.variables(INPUTS));
      all.addAll(outcomes);
      if (all.isEmpty() && file.groups().size() == 1) {
        all.addAll(file.variables(""));
      }
      ObservedData data = new ObservedData(choose(outcomes.isEmpty() ? all : outcomes, outcome));
      for (Variable variable : all) {
        data.add(variable);
      }
      return data;
    }
  }

  @Override
  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public void read(int column, CellSink sink) {
    IntFunction<String> cell = List.copyOf(columns.values()).get(column);
    IntStream.range(0, rowCount).mapToObj(cell).forEach(sink::text);
  }

  private static Variable choose(List<Variable> variables, @Nullable String name)
      throws FormatException {
    List<Variable> arrays = variables.stream().filter(v -> Box.product(v.shape()) > 1).toList();
    List<Variable> named = arrays.stream().filter(v -> v.name().equals(name)).toList();
    List<Variable> choices = named.isEmpty() ? arrays : named;
    if (choices.isEmpty()) {
      throw new FormatException(
          Text.format(
              "it has no %s or %s. If it holds draws, give it to 'hierstack loo'.",
              OUTCOMES, INPUTS));
    }
    if (choices.stream().anyMatch(v -> !Arrays.equals(v.shape(), choices.get(0).shape()))) {
      throw new FormatException(
          Text.format(
              "its data differ in shape. Say with --sheet whose elements are the rows: %s.",
              Text.list(choices.stream().map(Variable::name).toList())));
    }
    return choices.get(0);
  }

  /** A variable with one more axis, such as a design matrix, gives a column for each index. */
  private void add(Variable variable) throws FormatException {
    int[] own = variable.shape();
    int[] axisOfRows = IntStream.range(0, own.length).map(a -> match(variable, a)).toArray();
    int[] others = IntStream.range(0, own.length).filter(a -> axisOfRows[a] < 0).toArray();
    if (others.length > 1 || others.length == own.length) {
      return;
    }
    List<String> cells = variable.cells();
    int[] ownStrides = Box.strides(own);
    List<String> labels = others.length == 0 ? List.of("") : variable.labels(others[0]);
    Limit.COLUMNS.check((long) columns.size() + labels.size());
    for (int i = 0; i < labels.size(); i++) {
      int start = others.length == 0 ? 0 : i * ownStrides[others[0]];
      columns.put(
          others.length == 0 ? variable.name() : variable.name() + "_" + labels.get(i),
          row -> cells.get(start + place(row, axisOfRows, ownStrides)));
    }
  }

  /** The outcome's axis that is this one, or -1. ArviZ names each variable's own apart. */
  private int match(Variable variable, int axis) {
    String name = variable.dimensions().get(axis);
    int[] own = variable.shape();
    int found = name.isEmpty() ? -1 : dimensions.indexOf(name);
    if (found >= 0) {
      return shape[found] == own[axis] ? found : -1;
    }
    boolean startsAlike = Arrays.equals(shape, Arrays.copyOf(own, shape.length));
    return axis < shape.length
            && startsAlike
            && (Variable.isUnnamed(name) || Variable.isUnnamed(dimensions.get(axis)))
        ? axis
        : -1;
  }

  private int place(int row, int[] axisOfRows, int[] ownStrides) {
    int place = 0;
    for (int axis = 0; axis < axisOfRows.length; axis++) {
      place += axisOfRows[axis] < 0 ? 0 : index(row, axisOfRows[axis]) * ownStrides[axis];
    }
    return place;
  }

  private int index(int row, int axis) {
    return row / strides[axis] % shape[axis];
  }
}
