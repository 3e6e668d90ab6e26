package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.StanComments.Method;
import io.hierstack.formats.Input;
import io.hierstack.formats.parquet.ParquetFile;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What one file holds. The reader of its format fills it in. */
final class DrawFile {
  final String name;
  final RowStore store;
  final List<Warning> warnings = new ArrayList<>();

  /** The names of the wanted columns, and which observation each is. */
  List<String> elements = List.of();

  Observations observations = Observations.unlabelled(0);

  /** Whether nothing in the file says which way round it is. */
  boolean anonymous;

  /** The name of the Stan program; empty if the file does not say. */
  String program = "";

  Method method = Method.SAMPLE;

  /** None if this is a diagnostic or a profile file, which CmdStan writes beside its chains. */
  List<StoredChain> chains = List.of();

  private DrawFile(String name, RowStore store) {
    this.name = name;
    this.store = store;
  }

  static DrawFile read(Path path, ColumnChoice choice, RowStore store, int threads) {
    try (Input input = Input.open(path)) {
      DrawFile file = new DrawFile(input.name(), store);
      switch (input.format()) {
        case TEXT -> new TextDraws(input, file).read(path, choice, threads);
        case NETCDF -> PythonDraws.fromNetCdf(input, variable(input, choice), file);
        case NPY, NPZ -> PythonDraws.fromNumpy(input, variable(input, choice), file);
        case R -> new RDraws(file).read(input, variable(input, choice));
        case PARQUET -> new FrameDraws(file, ParquetFile.open(input.file())).read(choice);
        case XLSX -> FrameDraws.of(file, Table.read(input.file())).read(choice);
      }
      return file;
    } catch (IOException e) {
      throw Input.cannotRead(path, e);
    }
  }

  void describe(List<String> names, Observations found) {
    elements = names;
    observations = found;
  }

  /**
   * Drops the rows that are marked as warm-up, and sorts the rest into chains.
   *
   * @param unit what {@link DrawRow#line} counts
   */
  void setRows(String unit, List<DrawRow> rows) {
    List<DrawRow> kept = rows.stream().filter(row -> !row.warmup()).toList();
    if (kept.isEmpty()) {
      throw noDraws();
    }
    chains = StoredChain.split(name, unit, kept);
    if (kept.size() < rows.size()) {
      warn(
          Warning.Kind.WARMUP_DROPPED,
          "Dropped %s that %s marks as warm-up; %,d are left.",
          Text.count(rows.size() - kept.size(), "draw"),
          name,
          kept.size());
    }
    if (chains.get(0).startsWithWarmup()) {
      warn(
          Warning.Kind.WARMUP_KEPT,
          "%s seems to start with warm-up (its step size changes), but has no comments to say how"
              + " much. Give the file as Stan wrote it, or delete those rows.",
          name);
    }
  }

  void warn(Warning.Kind kind, String template, Object... values) {
    warnings.add(kind.saying(template, values));
  }

  void warnOfWeights(String column) {
    warn(
        Warning.Kind.WEIGHTED_DRAWS,
        "The draws have importance weights (%s), which are not used, so the results are those of"
            + " the proposal and not of the posterior. Resample the draws first: in R,"
            + " posterior::resample_draws(x).",
        column);
  }

  InputException noDraws() {
    return new InputException(
        name + " has no draws. If Stan wrote it, the run failed early: see Stan's messages.");
  }

  private static Wanted variable(Input input, ColumnChoice choice) {
    if (choice instanceof Wanted wanted) {
      return wanted;
    }
    throw InputException.of(
        "%s is %s, which is read one variable at a time. Name the variable.",
        input.name(), input.format().description());
  }
}
