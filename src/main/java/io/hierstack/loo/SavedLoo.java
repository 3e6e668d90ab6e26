package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.draws.Observations;
import io.hierstack.formats.Format;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Input;
import io.hierstack.formats.r.RFile;
import io.hierstack.formats.r.RObject;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores that R's loo package has finished: by PSIS, perhaps with moment matching or refits, by
 * K-fold cross-validation, or on test data. They are taken as they are.
 *
 * @param estimate R's name for the scores, such as {@code elpd_loo} or {@code elpd_kfold}
 */
public record SavedLoo(Loo scores, Observations observations, String estimate) {
  private static final List<String> ESTIMATES =
      List.of("elpd_loo", "elpd_kfold", "elpd_waic", "elpd");

  /**
   * Empty unless the file is an .rds or .RData with such an object.
   *
   * @param name of the object in a workspace or list; null if there is only one
   */
  public static Optional<SavedLoo> find(Path file, @Nullable String name) {
    try (Input input = Input.open(file)) {
      if (input.format() != Format.R) {
        return Optional.empty();
      }
      try (RFile saved = RFile.open(input)) {
        Map<String, RObject> found = results(saved.objects());
        found.keySet().removeIf(own -> name != null && !own.isEmpty() && !own.equals(name));
        if (found.size() > 1) {
          throw new FormatException(
              "it has several results: "
                  + Text.list(found.keySet())
                  + ". Choose one with --variable.");
        }
        return found.isEmpty()
            ? Optional.empty()
            : Optional.of(of(found.values().iterator().next()));
      }
    } catch (IOException e) {
      throw Input.cannotRead(file, e);
    }
  }

  /** The same scores with row {@code order[i]} in place i. */
  public Loo reordered(int[] order) {
    if (order.length != scores.points().size()) {
      throw new InputException("The order must have each of the rows once.");
    }
    return Loo.of(IntStream.of(order).mapToObj(scores.points()::get).toList(), scores.draws());
  }

  private static Map<String, RObject> results(Map<String, RObject> objects) throws IOException {
    Map<String, RObject> members = new LinkedHashMap<>(objects);
    RObject only = objects.get("");
    if (only != null && only.classes().isEmpty()) {
      members.putAll(only.members());
    }
    Map<String, RObject> results = new LinkedHashMap<>();
    for (Map.Entry<String, RObject> member : members.entrySet()) {
      if (member.getValue().inherits("loo")) {
        results.put(member.getKey(), member.getValue());
      }
    }
    return results;
  }

  private static SavedLoo of(RObject result) throws IOException {
    if (result.inherits("psis_loo_ss")) {
      throw new FormatException(
          "its scores are of a subsample, and stacking needs every observation's. Save loo(fit).");
    }
    RObject pointwise = result.item("pointwise");
    Optional<String> estimate =
        ESTIMATES.stream().filter(pointwise.dimNames(1)::contains).findFirst();
    FormatException.require(
        estimate.isPresent() && pointwise.hasNumbers(), "it has no pointwise scores");
    double[] elpd = Loo.exact(column(pointwise, estimate.orElseThrow())).pointwise();
    double[] effective = column(pointwise, estimate.orElseThrow().replace("elpd", "p"));
    double[] errors = column(pointwise, "mcse_elpd_loo");
    // Moment matching and refits update this k, and leave the pointwise column as it was.
    double[] k = result.item("diagnostics").item("pareto_k").numbers();
    double[] efficiency = result.item("diagnostics").item("r_eff").numbers();
    FormatException.require(k.length == 0 || k.length == elpd.length, "k does not fit the scores");
    List<Loo.Point> points = new ArrayList<>();
    for (int row = 0; row < elpd.length; row++) {
      points.add(
          new Loo.Point(
              elpd[row],
              valueAt(effective, row, 0),
              valueAt(k, row, k.length == 0 ? 0 : Double.POSITIVE_INFINITY),
              valueAt(efficiency, row, Double.NaN),
              valueAt(errors, row, 0)));
    }
    List<String> labels = pointwise.dimNames(0);
    int draws = k.length == 0 ? 0 : (int) valueAt(result.attribute("dims").numbers(), 0, 0);
    return new SavedLoo(
        Loo.of(points, draws),
        labels.isEmpty() ? Observations.unlabelled(elpd.length) : Observations.labelled(labels),
        estimate.orElseThrow());
  }

  /** Empty if there is no such column. */
  private static double[] column(RObject matrix, String name) throws IOException {
    int column = matrix.dimNames(1).indexOf(name);
    int rows = matrix.dim()[0];
    return column < 0
        ? new double[0]
        : Arrays.copyOfRange(matrix.numbers(), column * rows, (column + 1) * rows);
  }

  private static double valueAt(double[] values, int row, double ifMissing) {
    return row < values.length && !Double.isNaN(values[row]) ? values[row] : ifMissing;
  }
}
