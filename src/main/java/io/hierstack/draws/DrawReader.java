package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.formats.Input;
import io.hierstack.internal.strings.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Opens one model's log-likelihood or predictions, from any file that holds draws: ArviZ's NetCDF,
 * R's .rds and .RData, NumPy's .npy and .npz, Parquet, and whatever {@link StanCsv} reads.
 * Immutable.
 *
 * <pre>{@code
 * try (VariableDraws logLik = DrawReader.logLikelihood().open(List.of(Path.of("fit.nc")))) {
 *   Loo loo = Loo.psis(logLik, Progress.NONE);
 * }
 * }</pre>
 */
public final class DrawReader {
  private final List<Wanted> variables;
  private final Progress progress;
  private final long memoryBytes;

  private DrawReader(List<Wanted> variables, Progress progress, long memoryBytes) {
    this.variables = variables;
    this.progress = progress;
    this.memoryBytes = memoryBytes;
  }

  /** Reads log_lik, or the only variable of ArviZ's group log_likelihood. */
  public static DrawReader logLikelihood() {
    return of(Quantity.LOG_LIKELIHOOD);
  }

  /** Reads y_rep, or the only variable of ArviZ's group predictions or posterior_predictive. */
  public static DrawReader predictions() {
    return of(Quantity.PREDICTIONS);
  }

  /**
   * Reads this variable instead. A name may follow its group or R object and a slash. Several name
   * the log-likelihoods of outcomes of the same rows, which are added.
   */
  public DrawReader withVariable(String... names) {
    Quantity quantity = variables.get(0).quantity();
    if (names.length == 0 || Arrays.stream(names).anyMatch(String::isBlank)) {
      throw new InputException("A variable needs a name.");
    }
    if (Arrays.stream(names).distinct().count() < names.length) {
      throw new InputException("A variable is named twice: " + String.join(",", names) + ".");
    }
    if (names.length > 1 && !quantity.equals(Quantity.LOG_LIKELIHOOD)) {
      throw new InputException("Predictions are read one variable at a time. Name only one.");
    }
    return new DrawReader(
        Arrays.stream(names).map(name -> new Wanted(quantity, name.strip(), true)).toList(),
        progress,
        memoryBytes);
  }

  /** A copy that tells this listener how the reading is getting on. */
  public DrawReader withProgress(Progress progress) {
    return new DrawReader(variables, progress, memoryBytes);
  }

  /** Draws beyond so many bytes go to a temporary file. The default is a quarter of the heap. */
  public DrawReader withMemory(long bytes) {
    return new DrawReader(variables, progress, bytes);
  }

  /** Reads the files of one fit. Elements keep the order of the language that wrote them. */
  public VariableDraws open(List<Path> files) {
    List<VariableDraws> parts = new ArrayList<>();
    try {
      for (Wanted variable : variables) {
        DrawSet set = DrawSet.read(files, variable, memoryBytes / variables.size(), progress);
        parts.add(set.toVariable());
        if (variable.quantity().equals(Quantity.LOG_LIKELIHOOD)) {
          parts.set(parts.size() - 1, checked(parts.get(parts.size() - 1), set, files.get(0)));
        }
      }
      return sum(parts);
    } catch (RuntimeException | Error e) {
      parts.forEach(VariableDraws::close);
      throw e;
    }
  }

  private static DrawReader of(Quantity quantity) {
    return new DrawReader(List.of(Wanted.usual(quantity)), Progress.NONE, RowStore.usualBudget());
  }

  private static VariableDraws checked(VariableDraws logLik, DrawSet set, Path file) {
    if (logLik.observations().rank() == 0) {
      throw InputException.of(
          "In %s, '%s' is one number for each draw, such as a total. The log-likelihood needs"
              + " one element for each observation: in Stan, declare vector[N] log_lik, and set"
              + " log_lik[n] from y[n] alone.",
          Input.name(file), logLik.names().get(0));
    }
    return logLik.with(Plausibility.of(logLik, set.isAnonymous()));
  }

  private VariableDraws sum(List<VariableDraws> parts) {
    VariableDraws sum = parts.get(0);
    Pairing pairing = Pairing.ofModels();
    for (int i = 0; parts.size() > 1 && i < parts.size(); i++) {
      VariableDraws part = parts.get(i);
      if (part.elements() != sum.elements() || part.size() != sum.size()) {
        throw InputException.of(
            "'%s' has %s and '%s' has %,d, so they are not outcomes of the same rows and"
                + " draws, and cannot be added. Score each alone.",
            variables.get(0).name(),
            Text.count(sum.elements(), "observation"),
            variables.get(i).name(),
            part.elements());
      }
      int[] order = pairing.add(variables.get(i).name(), part.observations());
      sum = i == 0 ? sum : sum.plus(part.reordered(order));
    }
    return sum.with(pairing.typedWarnings());
  }
}
