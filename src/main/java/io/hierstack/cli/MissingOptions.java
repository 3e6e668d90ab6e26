package io.hierstack.cli;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** The flag that says what to do where a model has no prediction. */
final class MissingOptions {
  @Option(
      names = "--missing-models",
      paramLabel = "renormalise|drop",
      description =
          "Where a model has no prediction: share the weight among the others, or drop the row.")
  MissingModels choice = MissingModels.REFUSE;

  /** The rows that the choice keeps, with a warning of any that it does not. */
  Table usableRows(Table table, List<String> models, Console console) {
    int[] usable = LogDensities.usableRows(table, models, choice);
    if (usable.length == table.rowCount()) {
      return table;
    }
    int[] dropped =
        IntStream.range(0, table.rowCount())
            .filter(row -> Arrays.binarySearch(usable, row) < 0)
            .toArray();
    console.warn(
        Warning.of(
                "rows-dropped",
                Text.format(
                    "Dropped %s of %s, where %s model is missing. Row numbers from here on count the"
                        + " rows that are kept.",
                    Text.count(dropped.length, "row"),
                    table.source(),
                    choice == MissingModels.DROP ? "some" : "every"))
            .inRows(dropped));
    return table.rows(usable);
  }
}
