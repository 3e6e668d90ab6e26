package io.hierstack.cli;

import io.hierstack.model.MissingModels;
import io.hierstack.predictive.ScoredTable;
import io.hierstack.table.Table;
import java.util.List;
import java.util.Optional;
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
    ScoredTable usable =
        new ScoredTable(table, Optional.empty(), models, Optional.empty(), List.of(), List.of())
            .usableRows(choice);
    console.warnAll(usable.warnings());
    return usable.table();
  }
}
