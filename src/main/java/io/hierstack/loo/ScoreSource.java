package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.DrawReader;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one fit of a model gave: draws of its log-likelihood, or else finished scores.
 *
 * @param files that they were read from; none if the caller holds them, and so must close them
 */
record ScoreSource(@Nullable VariableDraws draws, @Nullable SavedLoo saved, List<Path> files)
    implements AutoCloseable {

  static ScoreSource open(List<Path> files, @Nullable String variable, Progress progress) {
    DrawReader reader = DrawReader.logLikelihood().withProgress(progress);
    try {
      reader = variable == null ? reader : reader.withVariable(variable.split(",", -1));
      return new ScoreSource(reader.open(files), null, files);
    } catch (InputException noDraws) {
      if (files.size() != 1 || !Files.isRegularFile(files.get(0))) {
        throw noDraws;
      }
      SavedLoo saved = SavedLoo.find(files.get(0), variable).orElseThrow(() -> noDraws);
      progress.note(
          Text.format("Took the finished scores (%s) of %s.", saved.estimate(), files.get(0)));
      return new ScoreSource(null, saved, files);
    }
  }

  @Override
  public void close() {
    if (draws != null && !files.isEmpty()) {
      draws.close();
    }
  }
}
