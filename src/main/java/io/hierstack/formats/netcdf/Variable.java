package io.hierstack.formats.netcdf;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.formats.array.Box;
import io.hierstack.formats.array.NumberArray;
import io.hierstack.internal.strings.Numbers;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An array with named dimensions. Its values are read only when they are asked for. */
public final class Variable {
  /** How NetCDF marks a dimension that has no coordinates. */
  private static final String NO_COORDINATES = "This is a netCDF dimension but not";

  /** What ArviZ and NetCDF call a dimension that the user did not name. */
  private static final Pattern UNNAMED = Pattern.compile("|(.*_)?dim_\\d+");

  /** About what a short string takes in a list. */
  private static final int CELL_BYTES = 64;

  private final Dataset dataset;
  private final List<Dataset> scales;
  private final int[] shape;
  private final boolean numeric;

  Variable(Dataset dataset, List<Dataset> scales) {
    this.dataset = dataset;
    this.scales = scales;
    int[] stored = dataset.getDimensions();
    // NetCDF stores text of a fixed length as characters along one more axis.
    boolean characters =
        stored.length > 1
            && dataset.getDataType() instanceof StringData text
            && text.getSize() == 1;
    this.shape = characters ? Arrays.copyOf(stored, stored.length - 1) : stored;
    this.numeric =
        dataset.getDataType() instanceof FloatingPoint
            || dataset.getDataType() instanceof FixedPoint;
  }

  public static boolean isUnnamed(String dimension) {
    return UNNAMED.matcher(dimension).matches();
  }

  public String name() {
    return dataset.getName();
  }

  public int[] shape() {
    return shape.clone();
  }

  /** One for each axis; they are empty in plain HDF5. */
  public List<String> dimensions() {
    return IntStream.range(0, shape.length)
        .mapToObj(axis -> scales.isEmpty() ? "" : scales.get(axis).getName())
        .toList();
  }

  public boolean isNumeric() {
    return numeric;
  }

  /** Only for one that {@link #isNumeric}. */
  public NumberArray numbers() throws FormatException {
    return Hdf5File.guarded(() -> new StoredNumbers(dataset));
  }

  /** The coordinates along an axis, or else 0, 1, 2... */
  public List<String> labels(int axis) throws FormatException {
    return Hdf5File.guarded(
        () -> {
          if (scales.isEmpty() || text(scales.get(axis), "NAME").startsWith(NO_COORDINATES)) {
            return IntStream.range(0, shape[axis]).mapToObj(Integer::toString).toList();
          }
          List<String> labels = new Variable(scales.get(axis), List.of()).cells();
          FormatException.require(labels.size() == shape[axis], "coordinates do not fit an array");
          return labels;
        });
  }

  /** Every value as a CSV export would spell it, the last axis fastest; empty if missing. */
  List<String> cells() throws FormatException {
    return Hdf5File.guarded(
        () -> {
          Limit.checkMemory((long) CELL_BYTES * Limit.ROWS.check(dataset.getSize()));
          Object values = dataset.getDataFlat();
          double[] fills = fillValues(dataset);
          Optional<TimeUnits> time = TimeUnits.parse(text(dataset, "units"));
          boolean truths = text(dataset, "dtype").equals("bool");
          double scale = number(dataset, "scale_factor", 1);
          double offset = number(dataset, "add_offset", 0);
          String[] cells = new String[Array.getLength(values)];
          for (int i = 0; i < cells.length; i++) {
            if (!(Array.get(values, i) instanceof Number stored)) {
              cells[i] = String.valueOf(Array.get(values, i));
            } else if (isMissing(stored, fills)) {
              cells[i] = "";
            } else if (time.isPresent()) {
              cells[i] = time.get().format(stored);
            } else if (truths) {
              cells[i] = stored.intValue() == 0 ? "FALSE" : "TRUE";
            } else {
              cells[i] = format(stored, scale, offset);
            }
          }
          int length = cells.length / (int) Math.max(1, Box.product(shape));
          return length <= 1 ? Arrays.asList(cells) : joined(Arrays.asList(cells), length);
        });
  }

  /** An attribute's text; empty if there is none. */
  static String text(Dataset dataset, String attribute) {
    return first(dataset, attribute).map(String::valueOf).orElse("");
  }

  static double number(Dataset dataset, String attribute, double otherwise) {
    return first(dataset, attribute).orElse("") instanceof Number number
        ? number.doubleValue()
        : otherwise;
  }

  /** The numbers, beside NaN, that stand for a missing value. */
  static double[] fillValues(Dataset dataset) {
    return DoubleStream.of(
            number(dataset, "_FillValue", Double.NaN), number(dataset, "missing_value", Double.NaN))
        .filter(fill -> !Double.isNaN(fill))
        .toArray();
  }

  private static List<String> joined(List<String> characters, int length) {
    return IntStream.range(0, characters.size() / length)
        .mapToObj(i -> String.join("", characters.subList(i * length, (i + 1) * length)))
        .toList();
  }

  private static Optional<Object> first(Dataset dataset, String name) {
    Attribute attribute = dataset.getAttribute(name);
    if (attribute == null || attribute.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        attribute.isScalar() ? attribute.getData() : Array.get(attribute.getData(), 0));
  }

  /** The least long is NumPy's "not a time". */
  private static boolean isMissing(Number stored, double[] fills) {
    double value = stored.doubleValue();
    return Double.isNaN(value)
        || stored.equals(Long.MIN_VALUE)
        || Arrays.stream(fills).anyMatch(fill -> fill == value);
  }

  /** A number's own text keeps every digit of a long id, and adds none to a float. */
  private static String format(Number stored, double scale, double offset) {
    return scale == 1 && offset == 0 && !(stored instanceof Double)
        ? stored.toString()
        : Numbers.format(stored.doubleValue() * scale + offset);
  }
}
