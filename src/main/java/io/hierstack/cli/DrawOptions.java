package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.draws.DrawReader;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags of every command that reads draws. */
final class DrawOptions {
  private static final String EVERY_MODEL = "";

  @Option(
      names = "--variable",
      paramLabel = "[MODEL=]NAME",
      description =
          "What to read of the draws, for all models or for one (default: log_lik to score, y_rep"
              + " to predict, or the only variable in ArviZ's group).")
  List<String> variables = new ArrayList<>();

  @Option(
      names = "--key",
      split = ",",
      paramLabel = "COLUMN",
      description =
          "The table's column with the draws' labels, to pair rows by (default: detected).")
  List<String> key = new ArrayList<>();

  /** Opens each NAME=GLOB, with its elements in the order of the table's rows. */
  ModelDraws openPredictions(List<String> models, Table rows, Console console) {
    return ModelDraws.open(DrawFiles.expand(models), this, rows, console);
  }

  /**
   * For a run that reads no draws. The reason finishes the sentence "--variable is for draws, ".
   */
  void refuseIfGiven(String reason) {
    if (!variables.isEmpty() || !key.isEmpty()) {
      throw new InputException(
          (variables.isEmpty() ? "--key" : "--variable") + " is for draws, " + reason);
    }
  }

  DrawReader reader(DrawReader usual, String model, Collection<String> models) {
    return variable(model, models)
        .map(names -> usual.withVariable(names.split(",", -1)))
        .orElse(usual);
  }

  /** What the user named for this one of the models. */
  Optional<String> variable(String model, Collection<String> models) {
    Map<String, String> byModel = new HashMap<>();
    for (String argument : variables) {
      int equals = argument.indexOf('=');
      String owner = equals < 0 ? EVERY_MODEL : argument.substring(0, equals).strip();
      if (equals >= 0 && !models.contains(owner)) {
        throw InputException.of(
            "--variable %s names no --model. %s", argument, Text.suggest(owner, models));
      }
      if (byModel.put(owner, argument.substring(equals + 1)) != null) {
        throw new InputException(
            "--variable is given twice for the same model. Write MODEL=NAME for each model, or y1,y2"
                + " to add log-likelihoods.");
      }
    }
    return Optional.ofNullable(byModel.getOrDefault(model, byModel.get(EVERY_MODEL)));
  }
}
