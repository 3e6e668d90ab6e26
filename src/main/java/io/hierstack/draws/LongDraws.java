package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Gathers values that come one at a time, in any order, into draws. It holds them in memory. */
final class LongDraws {
  record Draw(String chain, String iteration, boolean warmup) {}

  /** How the rows of one kind of file name their draws and their elements. */
  interface Layout {
    void add(LongDraws table, long line, List<String> cells);

    /** Fills in the table's file, once all rows are added. */
    void widen(LongDraws table, Wanted wanted) throws IOException;
  }

  /** One element's values, by the number of their draw. */
  private static final class Series {
    private double[] values = new double[1];
    private final BitSet present = new BitSet();
  }

  private final DrawFile file;
  private final String unit;
  private final Map<Draw, Integer> draws = new LinkedHashMap<>();
  private final Map<List<String>, Series> elements = new LinkedHashMap<>();

  /** The unit is what messages call the file's rows. */
  LongDraws(DrawFile file, String unit) {
    this.file = file;
    this.unit = unit;
  }

  void add(long line, Draw draw, List<String> element, String cell) {
    double value = DrawHeader.number(cell);
    if (Double.isNaN(value) && !RowParser.isMissing(cell)) {
      throw error(line, "'" + cell + "' is not a number. Export the draws again, unformatted.");
    }
    int number = draws.computeIfAbsent(draw, next -> draws.size());
    Series series = elements.computeIfAbsent(element, next -> new Series());
    if (series.present.get(number)) {
      throw error(
          line,
          Text.format(
              "%s already has a value in this draw. A long table needs one row for each chain,"
                  + " draw and observation, and holds one model.",
              String.join(", ", element)));
    }
    if (number >= series.values.length) {
      series.values = Arrays.copyOf(series.values, number + number / 2 + 1);
    }
    series.values[number] = value;
    series.present.set(number);
  }

  /** Makes it an error if this element gets no values. */
  void expect(List<String> element) {
    elements.putIfAbsent(element, new Series());
  }

  /** For elements that were added by their names, such as log_lik[3], and of any variables. */
  void widenVariables(Wanted wanted) throws IOException {
    List<List<String>> found = List.copyOf(elements.keySet());
    List<String> names = found.stream().map(name -> name.get(0)).toList();
    widen(
        IntStream.of(new ColumnRoles(file, names, false, wanted).wanted)
            .mapToObj(found::get)
            .toList());
  }

  /** For elements of one variable that were added by their labels. Indices are put in order. */
  void widen(String variable, List<String> axes) throws IOException {
    List<List<String>> found = new ArrayList<>(elements.keySet());
    if (Observations.ofTuples(found, false).isComplete()) {
      found.sort((a, b) -> Arrays.compare(numbers(a), numbers(b)));
    }
    Observations observations = Observations.ofTuples(found, false).withAxes(axes);
    file.describe(observations.elementsOf(variable), observations);
    widen(found);
  }

  private void widen(List<List<String>> wanted) throws IOException {
    List<Draw> rows = List.copyOf(draws.keySet());
    RowFiller filler = new RowFiller(file.store, rows.size(), wanted.size());
    filler.fill(place -> valuesOf(wanted.get(place), rows));
    List<DrawRow> filled = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      Draw draw = rows.get(row);
      double iteration = DrawHeader.number(draw.iteration);
      filled.add(filler.row(row, row + 1, draw.chain, iteration, Double.NaN, draw.warmup));
    }
    file.setRows("draw", filled);
  }

  private double[] valuesOf(List<String> element, List<Draw> rows) {
    Series series = elements.getOrDefault(element, new Series());
    int lacking = series.present.nextClearBit(0);
    if (lacking < rows.size()) {
      Draw draw = rows.get(lacking);
      throw InputException.of(
          "%s is a long table, but has no row for %s in draw %s%s. Every draw needs a value"
              + " for every observation.",
          file.name,
          String.join(", ", element),
          draw.iteration,
          draw.chain.isEmpty() ? "" : " of chain " + draw.chain);
    }
    return series.values;
  }

  private static double[] numbers(List<String> labels) {
    return labels.stream().mapToDouble(DrawHeader::number).toArray();
  }

  InputException error(long line, String problemAndRemedy) {
    return InputException.of("%s, %s %d: %s", file.name, unit, line, problemAndRemedy);
  }
}
