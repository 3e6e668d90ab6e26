package io.hierstack.cli;

import io.hierstack.common.Warning;
import io.hierstack.draws.DrawReader;
import io.hierstack.draws.Pairing;
import io.hierstack.draws.VariableDraws;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Several models' predictive draws, open at once and paired with a table's rows. */
record ModelDraws(Map<String, VariableDraws> byModel, List<Warning> warnings)
    implements AutoCloseable {
  /** All models' draws together may take a quarter of the heap; the rest wait on disk. */
  private static final int HEAP_SHARE = 4;

  static ModelDraws open(
      Map<String, List<Path>> files, DrawOptions options, Table rows, Console console) {
    DrawReader usual =
        DrawReader.predictions()
            .withProgress(console.progress())
            .withMemory(Runtime.getRuntime().maxMemory() / HEAP_SHARE / files.size());
    Pairing pairing = Pairing.withTable(rows, options.key);
    ModelDraws opened = new ModelDraws(new LinkedHashMap<>(), new ArrayList<>());
    try {
      files.forEach(
          (model, paths) -> {
            VariableDraws draws = options.reader(usual, model, files.keySet()).open(paths);
            // Kept first, so that it is closed if it cannot be paired.
            opened.byModel.put(model, draws);
            opened.byModel.put(model, draws.reordered(pairing.add(model, draws.observations())));
            draws.typedWarnings().forEach(doubt -> opened.warnings.add(about(model, doubt)));
          });
      opened.warnings.addAll(pairing.typedWarnings());
      pairing.notes().forEach(console::note);
      return opened;
    } catch (RuntimeException | Error e) {
      opened.close();
      throw e;
    }
  }

  /** The warning as one of this model's. */
  private static Warning about(String model, Warning warning) {
    return new Warning(
        warning.code(), model + ": " + warning.message(), warning.rows(), List.of(model));
  }

  @Override
  public void close() {
    byModel.values().forEach(VariableDraws::close);
  }
}
