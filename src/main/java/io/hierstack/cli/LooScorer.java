package io.hierstack.cli;

import io.hierstack.cli.LooResults.Density;
import io.hierstack.cli.LooResults.Model;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.DrawReader;
import io.hierstack.draws.Pairing;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.Loo;
import io.hierstack.loo.SavedLoo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Scores one model at a time, with its rows in the common order.
 *
 * @param groups each row's group, if whole groups are left out
 */
record LooScorer(
    Map<String, List<Path>> files,
    DrawOptions options,
    Pairing pairing,
    Density density,
    List<String> groups,
    Progress progress) {

  Model score(String model) {
    List<Path> paths = files.getOrDefault(model, List.of());
    DrawReader reader =
        options.reader(DrawReader.logLikelihood().withProgress(progress), model, files.keySet());
    VariableDraws opened;
    try {
      opened = reader.open(paths);
    } catch (InputException noDraws) {
      return finished(model, paths).orElseThrow(() -> noDraws);
    }
    try (opened) {
      VariableDraws logLik = opened.reordered(pairing.add(model, opened.observations()));
      Loo loo =
          switch (density) {
            case LOO -> Loo.psis(logLik, progress);
            case GROUP -> Loo.leaveGroupOut(logLik, groups, progress);
            case HOLDOUT -> Loo.holdout(logLik, progress);
          };
      return new Model(model, loo, logLik.chains(), logLik.typedWarnings());
    }
  }

  private Optional<Model> finished(String model, List<Path> paths) {
    if (paths.size() > 1 || !Files.isRegularFile(paths.get(0))) {
      return Optional.empty();
    }
    return SavedLoo.find(paths.get(0), options.variable(model, files.keySet()).orElse(null))
        .map(saved -> finished(model, paths.get(0), saved));
  }

  private Model finished(String model, Path file, SavedLoo saved) {
    boolean ofTestData = saved.estimate().equals("elpd");
    if (density == Density.GROUP || (density == Density.HOLDOUT && !ofTestData)) {
      throw new InputException(
          Text.format(
              "%s holds finished scores (%s), but %s needs draws. Save the log-likelihood itself.",
              file, saved.estimate(), density == Density.GROUP ? "--group" : "--holdout"));
    }
    progress.note(Text.format("Took the finished scores (%s) of %s.", saved.estimate(), file));
    Loo loo = saved.reordered(pairing.add(model, saved.observations()));
    return new Model(model, loo, 0, List.of());
  }
}
