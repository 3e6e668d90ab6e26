package io.hierstack.experiments.wells;

import io.hierstack.internal.io.Resources;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;

/** The 3,020 households of Araihazar (Gelman and Hill 2007), with the columns derived from them. */
record Survey(Table table) {
  static final int HOUSEHOLDS = 3020;

  private static final List<String> EDUCATION = List.of("none", "primary", "secondary", "high");

  /** Reads the copy in the jar, which holds nothing but plain numbers. */
  static Survey load() {
    List<String[]> lines =
        Resources.text("experiments/wells/wells.csv")
            .lines()
            .map(line -> line.split(",", -1))
            .toList();
    Table.Builder builder = Table.builder().source("wells.csv");
    for (int c = 0; c < lines.get(0).length; c++) {
      int column = c;
      builder.add(
          lines.get(0)[c],
          lines.stream().skip(1).mapToDouble(cells -> Double.parseDouble(cells[column])).toArray());
    }
    Table raw = builder.build();
    return new Survey(
        raw.with(
                "dist100",
                Arrays.stream(raw.column("dist").numbers()).map(metres -> metres / 100).toArray())
            .with(
                "log_arsenic",
                Arrays.stream(raw.column("arsenic").numbers()).map(Math::log).toArray())
            .with(
                "edu",
                Arrays.stream(raw.column("educ").numbers())
                    .mapToObj(Survey::education)
                    .toArray(String[]::new)));
  }

  double[] column(String name) {
    return table.column(name).numbers();
  }

  /** One column of zeros and ones for each level of education but the first. */
  List<double[]> educationIndicators() {
    List<String> levels = List.of(table.column("edu").levels());
    return EDUCATION.stream()
        .skip(1)
        .map(level -> levels.stream().mapToDouble(own -> own.equals(level) ? 1 : 0).toArray())
        .toList();
  }

  private static String education(double years) {
    return EDUCATION.get(years == 0 ? 0 : years <= 5 ? 1 : years <= 11 ? 2 : 3);
  }
}
