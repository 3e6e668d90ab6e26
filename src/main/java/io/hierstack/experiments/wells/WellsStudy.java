package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.common.Warning;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Who switches wells in Bangladesh: ways to combine five logistic regressions. */
public final class WellsStudy {
  private final Survey survey = Survey.load();
  private final StudySettings settings;
  private final WellsDesign design;
  private final CandidateSampler sampler;
  private final Checkpoints checkpoints;
  private final Map<Integer, Steps> regressionsBySize = new HashMap<>();
  private final List<double[]> regressionHealth = new ArrayList<>();
  private final List<Step> weighted = new ArrayList<>();

  public WellsStudy(StudySettings settings) {
    settings.refuseData("The wells survey ships with hierstack.");
    this.settings = settings;
    design = WellsDesign.of(settings);
    sampler = CandidateSampler.of(settings, "logistic.stan");
    checkpoints =
        Checkpoints.open(settings, survey.table().sha256(), design.toString(), WellsDesign.FORMULA);
  }

  /** With {@code sixthModel}, it also tries the extra regression of the authors' script. */
  public StudyResult run(boolean sixthModel) {
    // Every regression first: they outlast a change to how the weights are learned.
    design.sizes().forEach(this::regressions);
    List<WellsScores> bySize = design.sizes().stream().map(this::five).toList();
    List<WellsScores> sweep = bySize.subList(0, design.sweep().size());
    WellsScores main = bySize.get(sweep.size());
    List<WellsScores> withSixth = new ArrayList<>();
    if (sixthModel) {
      Candidate.SIXTH.forEach(sixth -> withSixth.addAll(six(sixth, design.rows())));
    }

    List<Claim> claims = new ArrayList<>(new WellsClaims(main, sweep).all());
    withSixth.forEach(scores -> claims.add(WellsClaims.withSixthModel(scores)));
    return new StudyResult(
        "Switching wells in Bangladesh",
        setup(),
        claims,
        List.of(
            WellsScores.scoresTable(bySize),
            WellsScores.leadsTable(Stream.concat(bySize.stream(), withSixth.stream()).toList())),
        health(),
        new WellsFigures(bySize, withSixth, example(design.rows()))::addTo,
        warnings());
  }

  private String setup() {
    return Text.format(
        "Five logistic regressions of %,d households (Gelman and Hill 2007), weighted by %s on their"
            + " PSIS-LOO densities. Each of %d random splits trains on %,d rows, and again on %,d to"
            + " %,d, and tests on %,d others. The splits share rows, so standard errors carry the"
            + " correction of Nadeau and Bengio (2003). A positive lead means that the first method"
            + " did better.",
        Survey.HOUSEHOLDS,
        WellsDesign.FORMULA,
        design.splits(),
        design.rows(),
        Collections.min(design.sweep()),
        Collections.max(design.sweep()),
        WellsDesign.TEST_ROWS);
  }

  private WellsScores five(int size) {
    Steps five = regressions(size);
    return new WellsScores(
        size, WellsScores.FIVE, weigh("weights", size, s -> split(s, size).stackFive(five.get(s))));
  }

  /** The five and a sixth, tested without the mismatch and with it. */
  private List<WellsScores> six(Candidate sixth, int size) {
    Steps five = regressions(size);
    Steps fits = regress(sixth.label(), size, List.of(sixth));
    Steps scored =
        weigh(
            "weights with " + sixth.label(),
            size,
            s -> split(s, size).stackSix(five.get(s), sixth, fits.get(s)));
    return List.of(
        new WellsScores(size, sixth.label(), scored),
        new WellsScores(size, sixth.mismatchedLabel(), scored));
  }

  /** The first split, to show what the weights make of the models' differences. */
  private ExampleSplit example(int size) {
    WellsSplit first = split(0, size);
    Table training = first.training(regressions(size).get(0));
    return new ExampleSplit(
        training,
        checkpoints.step(
            "example", () -> ExampleSplit.weights(first.fit(training, Method.HIERARCHICAL))));
  }

  private List<SamplerHealth> health() {
    return List.of(
        new SamplerHealth("Regressions", regressionHealth),
        new SamplerHealth(
            "Hierarchical stacking", new Steps(weighted).arrays(WellsSplit.STACKING_HEALTH)));
  }

  private List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    int size = Collections.max(design.sizes(), Comparator.comparingDouble(this::unreliableShare));
    if (unreliableShare(size) > 0) {
      warnings.add(
          Warning.Kind.HIGH_PARETO_K.saying(
              "Up to %.2g%% of the PSIS-LOO densities (at %,d rows) have too high a Pareto k, and were used as they are.",
              100 * unreliableShare(size), size));
    }
    long stopped = weighted.stream().filter(s -> s.number(WellsSplit.NO_MAXIMUM) > 0).count();
    if (stopped > 0) {
      warnings.add(
          Warning.Kind.NO_FINITE_MAXIMUM.saying(
              "No pooling ran towards infinity in %d of %s, and was scored where it was stopped.",
              stopped, Text.count(weighted.size(), "fit")));
    }
    return warnings;
  }

  private double unreliableShare(int size) {
    double[] counts = regressions(size).each(split -> split.number(WellsSplit.UNRELIABLE_LOO));
    return Stats.mean(counts) / size / Candidate.FIVE.size();
  }

  private Steps regressions(int size) {
    return regressionsBySize.computeIfAbsent(
        size, rows -> regress("regressions", rows, Candidate.FIVE));
  }

  private Steps regress(String stage, int size, List<Candidate> candidates) {
    Steps fits = run(stage, size, s -> split(s, size).regress(candidates, sampler));
    candidates.forEach(each -> regressionHealth.addAll(fits.arrays(WellsSplit.healthKey(each))));
    return fits;
  }

  private Steps weigh(String stage, int size, IntFunction<Step> work) {
    Steps splits = run(stage, size, work);
    weighted.addAll(splits.all());
    return splits;
  }

  private Steps run(String stage, int size, IntFunction<Step> work) {
    return checkpoints.steps(stage + " on " + size + " rows", design.splits(), work);
  }

  private WellsSplit split(int index, int size) {
    return new WellsSplit(survey, settings, index, size);
  }
}
