package io.hierstack.experiments.wells;

import static io.hierstack.experiments.wells.WellsDesign.label;

import io.hierstack.Method;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Study;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Who switches wells in Bangladesh: four ways to combine five logistic regressions. */
public final class WellsStudy implements Study {
  private static final List<Measure> TABULATED =
      Stream.concat(
              Stream.of(Measure.LOG_DENSITY, Measure.CALIBRATION),
              Measure.WORST_COUNTS.stream().map(Measure::worst))
          .toList();

  @Override
  public String name() {
    return "wells";
  }

  @Override
  public StudyResult run(StudySettings settings) {
    settings.refuseData("The wells survey ships with hierstack.");
    WellsDesign design = settings.quick() ? WellsDesign.QUICK : WellsDesign.FULL;
    Survey survey = Survey.load();
    Splits splits =
        new Splits(survey, design, settings, CandidateSampler.of(settings, "logistic.stan"));
    Checkpoints checkpoints =
        Checkpoints.open(
            this, settings, survey.table().sha256(), design.toString(), WellsDesign.FORMULA);
    List<WellsScores> bySize = new ArrayList<>();
    for (int size : design.sizes()) {
      String stage = Text.format("splits of %d rows", size);
      bySize.add(
          new WellsScores(
              size,
              survey.size(),
              checkpoints.steps(stage, design.splits(), split -> splits.run(split, size))));
    }
    List<SamplerHealth> health = health(bySize);
    List<String> warnings = new ArrayList<>(SamplerHealth.warnings(health));
    warnings.addAll(looWarnings(bySize));
    warnings.addAll(noPoolingWarnings(bySize));
    return new StudyResult(
        "Switching wells in Bangladesh",
        setup(design, survey),
        claims(bySize.get(0), bySize.get(bySize.size() - 1)),
        List.of(scores(bySize), leads(bySize), SamplerHealth.table(health)),
        new WellsFigures(bySize)::addTo,
        warnings);
  }

  private static String setup(WellsDesign design, Survey survey) {
    return Text.format(
        "Five logistic regressions of %,d households (Gelman and Hill 2007), weighted by %s on their"
            + " PSIS-LOO densities. Each of %d random splits trains on %,d to %,d rows and tests on"
            + " %,d others. The splits share rows, so standard errors carry the correction of Nadeau"
            + " and Bengio (2003). A positive lead means that the first method did better.",
        survey.size(),
        WellsDesign.FORMULA,
        design.splits(),
        design.smallest(),
        design.largest(),
        WellsDesign.TEST_ROWS);
  }

  private static List<Claim> claims(WellsScores smallest, WellsScores largest) {
    List<Claim> claims = new ArrayList<>();
    for (Measure measure : Measure.JUDGED) {
      for (Method rival : WellsDesign.RIVALS) {
        claims.add(
            largest
                .lead(measure, Method.HIERARCHICAL, rival)
                .positive(
                    "Hierarchical stacking beats " + label(rival), "lead in " + measure.name()));
      }
    }
    Method nextWorst =
        WellsDesign.METHODS.stream()
            .filter(method -> method != Method.NO_POOLING)
            .min(
                Comparator.comparingDouble(
                    method -> Stats.mean(smallest.bySplit(Measure.LOG_DENSITY, method))))
            .orElseThrow();
    claims.add(
        smallest
            .lead(Measure.LOG_DENSITY, nextWorst, Method.NO_POOLING)
            .positive(
                "No pooling is worst on small samples",
                Text.format(
                    "lead of the worst other method (%s) in mean log density, at %d rows",
                    label(nextWorst), smallest.size())));
    return claims;
  }

  private static ResultTable scores(List<WellsScores> bySize) {
    List<List<Object>> rows = new ArrayList<>();
    for (WellsScores scores : bySize) {
      for (Measure measure : TABULATED) {
        for (Method method : WellsDesign.METHODS) {
          double[] values = scores.bySplit(measure, method);
          rows.add(
              List.of(
                  scores.size(),
                  measure.name(),
                  method.toString(),
                  Stats.mean(values),
                  Stats.sd(values)));
        }
      }
    }
    return new ResultTable(
        "scores", List.of("training_rows", "measure", "method", "mean", "sd_over_splits"), rows);
  }

  private static ResultTable leads(List<WellsScores> bySize) {
    List<List<Object>> rows = new ArrayList<>();
    for (WellsScores scores : bySize) {
      for (Measure measure : TABULATED) {
        for (Method rival : WellsDesign.RIVALS) {
          double[] leads = scores.leads(measure, Method.HIERARCHICAL, rival);
          Estimate lead = scores.lead(measure, Method.HIERARCHICAL, rival);
          long won = Arrays.stream(leads).filter(value -> value > 0).count();
          rows.add(
              List.of(
                  scores.size(),
                  measure.name(),
                  rival.toString(),
                  lead.mean(),
                  lead.se(),
                  Estimate.of(leads).se(),
                  won));
        }
      }
    }
    return new ResultTable(
        "leads",
        List.of(
            "training_rows",
            "measure",
            "rival",
            "hierarchical_lead",
            "se",
            "se_if_independent",
            "splits_won"),
        rows);
  }

  private static List<SamplerHealth> health(List<WellsScores> bySize) {
    List<double[]> regressions =
        Arrays.stream(Candidate.values())
            .flatMap(candidate -> all(bySize, Splits.healthKey(candidate)).stream())
            .toList();
    return List.of(
        new SamplerHealth("Regressions", regressions),
        new SamplerHealth("Hierarchical stacking", all(bySize, Splits.STACKING_HEALTH)));
  }

  private static List<double[]> all(List<WellsScores> bySize, String name) {
    return bySize.stream().flatMap(scores -> scores.arrays(name).stream()).toList();
  }

  private static List<String> noPoolingWarnings(List<WellsScores> bySize) {
    List<double[]> fits = all(bySize, Splits.NO_POOLING_STOPPED);
    long stopped = fits.stream().filter(stops -> stops[0] > 0).count();
    return stopped == 0
        ? List.of()
        : List.of(
            Text.format(
                "No pooling ran towards infinity in %d of %s, and was scored where it was stopped.",
                stopped, Text.count(fits.size(), "fit")));
  }

  private static List<String> looWarnings(List<WellsScores> bySize) {
    WellsScores worst =
        Collections.max(bySize, Comparator.comparingDouble(WellsScores::unreliableShare));
    return worst.unreliableShare() == 0
        ? List.of()
        : List.of(
            Text.format(
                "Up to %.2g%% of the PSIS-LOO densities (at %,d rows) have too high a Pareto k, and were used as they are.",
                100 * worst.unreliableShare(), worst.size()));
  }
}
