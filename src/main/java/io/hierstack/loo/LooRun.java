package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.common.Warning.Kind;
import io.hierstack.draws.Observations;
import io.hierstack.draws.Pairing;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.LooResults.Density;
import io.hierstack.loo.LooResults.Model;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a {@link LooScorer}. It scores one model at a time, in the common order. */
final class LooRun {
  private final ScoredRows rows;
  private final Density density;
  private final @Nullable ExactScores refits;
  private final Progress progress;
  private final Pairing pairing;
  private final Map<String, Table> observed;
  private final OutcomeCheck outcomes;
  private final Set<Warning> warnings = new LinkedHashSet<>();

  /** Whether whole groups are scored, as they are once any draws have an element for each. */
  private boolean joint;

  private boolean anyScoredByRow;
  private boolean anyPaired;

  LooRun(
      ScoredRows rows,
      Density density,
      @Nullable ExactScores refits,
      Map<String, Table> observed,
      Progress progress) {
    this.observed = observed;
    this.rows = rows;
    this.density = density;
    this.refits = refits;
    this.progress = progress;
    this.pairing = rows.pairing();
    this.outcomes =
        new OutcomeCheck(density == Density.HOLDOUT || density == Density.FOLDS, observed);
  }

  LooResults score(Map<String, Map<String, Supplier<ScoreSource>>> sources) {
    List<Model> models = new ArrayList<>();
    sources.forEach(
        (name, byFold) ->
            models.add(
                density == Density.FOLDS
                    ? acrossFolds(name, byFold)
                    : score(name, byFold.values().iterator().next())));
    if (joint && anyScoredByRow) {
      // Draws by group came after draws by row, which must now be added up by group too.
      LooRun again = new LooRun(rows, density, refits, observed, progress);
      again.joint = true;
      return again.score(sources);
    }
    ScoredRows scored = joint ? rows.byGroup() : rows;
    if (density == Density.FOLDS) {
      scored = scored.rows(scored.inFolds(fold -> !fold.isEmpty()));
    }
    List<String> groups = scored.groups();
    models.replaceAll(
        model -> {
          Loo loo = refits == null ? model.loo() : refits.applyTo(model.name(), model.loo());
          return model.with(groups.isEmpty() ? loo : loo.grouped(groups));
        });
    if (anyPaired) {
      warnings.addAll(pairing.typedWarnings());
    }
    Observations observations =
        joint
            ? Observations.labelled(groups)
            : anyPaired
                ? pairing.observations()
                : Observations.unlabelled(scored.table().rowCount());
    pairing.notes().forEach(progress::note);
    return new LooResults(density, joint, models, scored.data(), observations, warnings);
  }

  private Model score(String name, Supplier<ScoreSource> opening) {
    try (ScoreSource source = opening.get()) {
      VariableDraws draws = source.draws();
      if (draws == null) {
        return new Model(name, taken(name, Objects.requireNonNull(source.saved())), 0, List.of());
      }
      anyPaired |= !rows.areGroups(draws.elements());
      VariableDraws logLik = aligned(name, rows.labelled(draws), source.files(), rows, pairing);
      List<Warning> doubts = new ArrayList<>(draws.typedWarnings());
      if (rows.areGroups(draws.elements())) {
        // The columns' names have proved to be the groups' labels, so they raise no doubt.
        doubts.removeIf(w -> w.kind() == Kind.UNNAMED_COLUMNS || w.kind() == Kind.MISSING_INDICES);
      }
      return new Model(name, estimate(logLik), draws.chains(), doubts);
    }
  }

  private Loo estimate(VariableDraws logLik) {
    if (density == Density.HOLDOUT) {
      return Loo.holdout(logLik, progress);
    }
    return density == Density.GROUP && !joint
        ? Loo.leaveGroupOut(logLik, rows.groups(), progress)
        : Loo.psis(logLik, progress);
  }

  private Loo taken(String name, SavedLoo saved) {
    if (density == Density.GROUP && rows.areGroups(saved.observations().size())) {
      joint = true;
      return saved.reordered(rows.orderOfGroups(name, saved.observations()));
    }
    if (density == Density.GROUP
        || (density == Density.HOLDOUT && !saved.estimate().equals("elpd"))) {
      throw needsDraws(name, saved);
    }
    anyPaired = true;
    return saved.reordered(pairing.add(name, saved.observations()));
  }

  private InputException needsDraws(String name, SavedLoo saved) {
    return InputException.of(
        "'%s' has finished scores (%s), but %s needs draws. Save the log-likelihood itself.",
        name,
        saved.estimate(),
        density == Density.GROUP ? "--group" : density == Density.FOLDS ? "--folds" : "--holdout");
  }

  /** The draws with an element for each of these rows, or for each of their groups, in order. */
  private VariableDraws aligned(
      String name, VariableDraws draws, List<Path> files, ScoredRows covered, Pairing with) {
    if (covered.areGroups(draws.elements())) {
      joint = true;
      return draws.reordered(covered.orderOfGroups(name, draws.observations()));
    }
    covered.refuseUndeclaredGroups(name, draws.elements());
    int[] order = with.add(name, draws.observations());
    warnings.addAll(outcomes.check(name, draws, files, order, covered.data()));
    anyScoredByRow |= !joint;
    return joint ? draws.reordered(order).sums(covered.members()) : draws.reordered(order);
  }

  private Model acrossFolds(String name, Map<String, Supplier<ScoreSource>> byFold) {
    SortedMap<Integer, Loo.Point> points = new TreeMap<>();
    List<Model> fits = new ArrayList<>();
    byFold.forEach(
        (fold, opening) -> {
          Model fit;
          try (ScoreSource source = opening.get()) {
            fit = ofFold(name + ", fold " + fold, fold, source);
          }
          int[] places = (joint ? rows.byGroup() : rows).inFolds(fold::equals);
          for (int i = 0; i < places.length; i++) {
            points.put(places[i], fit.loo().points().get(i));
          }
          fits.add(fit);
        });
    return new Model(
        name,
        Loo.of(
            List.copyOf(points.values()),
            fits.stream().mapToInt(fit -> fit.loo().draws()).min().orElseThrow()),
        fits.stream().mapToInt(Model::chains).min().orElseThrow(),
        fits.stream().flatMap(fit -> fit.doubts().stream()).distinct().toList());
  }

  /** The scores of a fold's own rows, from draws of those rows or of all. */
  private Model ofFold(String name, String fold, ScoreSource source) {
    if (source.draws() == null) {
      throw needsDraws(name, Objects.requireNonNull(source.saved()));
    }
    VariableDraws draws = rows.labelled(source.draws());
    ScoredRows own = rows.rows(rows.inFolds(fold::equals));
    int count = draws.elements();
    boolean ofAll = count == rows.table().rowCount() || rows.areGroups(count);
    if (rows.areGroups(count) && count == own.table().rowCount()) {
      if (!draws.observations().isLabelled()) {
        throw InputException.of(
            "'%s' has %,d elements, which may be the fold's rows or all the groups. Save the"
                + " log-likelihood of all rows, or name the columns.",
            name, count);
      }
      ofAll = rows.groups().containsAll(draws.observations().labels());
    }
    if (!ofAll && count != own.table().rowCount() && !own.areGroups(count)) {
      throw InputException.of(
          "'%s' has %s. It needs the log-likelihood of the fold's %,d rows, or of all %,d.",
          name, Text.count(count, "observation"), own.table().rowCount(), rows.table().rowCount());
    }
    ScoredRows covered = ofAll ? rows : own;
    Pairing with = covered.pairing();
    VariableDraws logLik = aligned(name, draws, source.files(), covered, with);
    if (!covered.areGroups(count)) {
      warnings.addAll(with.typedWarnings());
    }
    int[] places = (joint ? covered.byGroup() : covered).inFolds(fold::equals);
    int[][] alone =
        Arrays.stream(places).mapToObj(place -> new int[] {place}).toArray(int[][]::new);
    Loo scores = Loo.holdout(logLik.sums(alone), progress);
    return new Model(name, scores, draws.chains(), draws.typedWarnings());
  }
}
