package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.DrawReader;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one fit of a model gave: draws of its log-likelihood, or finished scores. */
interface ScoreSource {
  /** Applies the function that suits. The first also gets the files that the draws came from. */
  <T> T read(
      Progress progress,
      BiFunction<VariableDraws, List<Path>, T> ifDraws,
      Function<Finished, T> ifFinished);

  record InMemory(VariableDraws logLik) implements ScoreSource {
    @Override
    public <T> T read(
        Progress progress,
        BiFunction<VariableDraws, List<Path>, T> ifDraws,
        Function<Finished, T> ifFinished) {
      return ifDraws.apply(logLik, List.of());
    }
  }

  record Finished(SavedLoo saved, String origin) implements ScoreSource {
    @Override
    public <T> T read(
        Progress progress,
        BiFunction<VariableDraws, List<Path>, T> ifDraws,
        Function<Finished, T> ifFinished) {
      return ifFinished.apply(this);
    }
  }

  record InFiles(List<Path> files, @Nullable String variable) implements ScoreSource {
    @Override
    public <T> T read(
        Progress progress,
        BiFunction<VariableDraws, List<Path>, T> ifDraws,
        Function<Finished, T> ifFinished) {
      DrawReader reader = DrawReader.logLikelihood().withProgress(progress);
      VariableDraws opened;
      try {
        opened =
            (variable == null ? reader : reader.withVariable(variable.split(",", -1))).open(files);
      } catch (InputException noDraws) {
        if (files.size() != 1 || !Files.isRegularFile(files.get(0))) {
          throw noDraws;
        }
        Path file = files.get(0);
        SavedLoo saved = SavedLoo.find(file, variable).orElseThrow(() -> noDraws);
        T result = ifFinished.apply(new Finished(saved, file.toString()));
        progress.note(Text.format("Took the finished scores (%s) of %s.", saved.estimate(), file));
        return result;
      }
      try (opened) {
        return ifDraws.apply(opened, files);
      }
    }
  }
}
