package io.hierstack.experiments.gp;

import static io.hierstack.experiments.gp.Replicate.MCMC_SCORES;
import static io.hierstack.experiments.gp.Replicate.scoresKey;

import io.hierstack.common.InputException;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Study;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.Seeds;
import io.hierstack.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A Gaussian process whose posterior has two modes: how best to weight them. */
public final class GpStudy implements Study {
  private static final int SIMULATED_ROWS = 100;

  /** Two mean log densities this close count as a match. */
  private static final double MATCH = 0.01;

  @Override
  public String name() {
    return "gp";
  }

  @Override
  public StudyResult run(StudySettings settings) {
    GpDesign design = settings.quick() ? GpDesign.QUICK : GpDesign.FULL;
    Observations data = data(settings);
    Modes modes = Modes.find(data.firstHalf());
    CandidateSampler sampler = CandidateSampler.of(settings, "gp_regression.stan");
    GpScores scores =
        new GpScores(
            Checkpoints.open(this, settings, data.sha256(), design.toString())
                .steps(
                    "replicates",
                    design.replicates(),
                    r ->
                        new Replicate(design, data, Seeds.stream(settings.seed(), r))
                            .run(modes, sampler, settings.engine())));
    List<SamplerHealth> health = health(scores);
    List<String> warnings = new ArrayList<>(SamplerHealth.warnings(health));
    long doubtful =
        Arrays.stream(Approximation.values())
            .flatMap(approximation -> scores.arrays(Replicate.doubtsKey(approximation)).stream())
            .filter(doubts -> doubts[0] > 0)
            .count();
    if (doubtful > 0) {
      warnings.add(
          "gp(x) stacking warned about its data or its basis in "
              + Text.count(doubtful, "fit")
              + ".");
    }
    if (modes.found() < 2) {
      warnings.add(
          "These data give one mode, not two, so a longer and a shorter length scale beside it stand in for the modes.");
    }
    return new StudyResult(
        "Two modes of a Gaussian process",
        setup(design, data, settings.data().isPresent()),
        claims(design, modes, scores),
        List.of(modesTable(modes, data), scoresTable(design, scores), SamplerHealth.table(health)),
        new GpFigures(design, data.firstHalf(), modes, scores)::addTo,
        warnings);
  }

  private static Observations data(StudySettings settings) {
    if (settings.data().isPresent()) {
      return Observations.read(settings.data().get());
    }
    if (settings.quick()) {
      return Observations.simulate(SIMULATED_ROWS, settings.seed());
    }
    throw new InputException(
        "The gp study needs the data of Neal (1998), which do not ship with hierstack. "
            + Observations.SOURCE
            + " Pass it with --data, or add --quick to run on simulated data.");
  }

  private static String setup(GpDesign design, Observations data, boolean fromFile) {
    return Text.format(
        "A Gaussian process is fitted to the first half of %d rows %s the regression with outliers of"
            + " Neal (1998), and its modes are weighted on the second half. Each of %d replicates"
            + " repeats all sampling and scores %,d fresh responses. Standard errors are over the"
            + " replicates: they hold for these %d rows, and do not say what other training data would"
            + " give. Leads are in mean log density.",
        data.size(),
        fromFile ? "of" : "simulated from",
        design.replicates(),
        design.inputs().length * design.responses(),
        data.size());
  }

  private static List<Claim> claims(GpDesign design, Modes modes, GpScores scores) {
    List<Claim> claims = new ArrayList<>();
    claims.add(Claim.near("The posterior has two modes", "modes found", modes.found(), 0, 2, 0.5));
    for (Approximation approximation : Approximation.values()) {
      Weighting rival =
          Weighting.RIVALS.stream()
              .max(
                  Comparator.comparingDouble(
                      weighting ->
                          scores.mean(scoresKey(approximation, weighting), design.bulk()).mean()))
              .orElseThrow();
      claims.add(
          scores
              .lead(
                  scoresKey(approximation, Weighting.GP_STACKING),
                  scoresKey(approximation, rival),
                  design.bulk())
              .positive(
                  Text.format("gp(x) stacking weights the modes best (%s)", approximation.label),
                  "lead over the best rival, " + rival.label));
    }
    for (Approximation approximation : List.of(Approximation.LAPLACE, Approximation.RESAMPLING)) {
      String stacked = scoresKey(approximation, Weighting.GP_STACKING);
      claims.add(
          scores
              .lead(stacked, MCMC_SCORES, design.bulk())
              .near(
                  Text.format("gp(x) stacking matches MCMC in the bulk (%s)", approximation.label),
                  "lead over MCMC, within " + MATCH + " of 0",
                  0,
                  MATCH));
      claims.add(
          scores
              .lead(stacked, MCMC_SCORES, design.tails())
              .positive(
                  Text.format("gp(x) stacking beats MCMC in the tails (%s)", approximation.label),
                  "lead over MCMC where |x| > 1.8"));
    }
    return claims;
  }

  private static ResultTable modesTable(Modes modes, Observations data) {
    GpRegression posterior = GpRegression.withoutJacobian(data.firstHalf());
    List<List<Object>> rows = new ArrayList<>();
    for (int m = 0; m < modes.pair().size(); m++) {
      double[] logs = modes.pair().get(m).centre();
      double[] at = posterior.constrain(logs);
      rows.add(List.of(m + 1, at[0], at[1], at[2], posterior.condition(logs)));
    }
    return new ResultTable("modes", List.of("mode", "rho", "a", "sigma", "log_density"), rows);
  }

  private static ResultTable scoresTable(GpDesign design, GpScores scores) {
    Map<String, int[]> regions = new LinkedHashMap<>();
    regions.put("bulk", design.bulk());
    regions.put("tails", design.tails());
    for (int bin = 0; bin < GpDesign.BINS; bin++) {
      regions.put(Text.format("bin at %.1f", GpDesign.binCentres()[bin]), design.bin(bin));
    }
    List<List<Object>> rows = new ArrayList<>();
    regions.forEach(
        (region, inputs) -> {
          for (Approximation approximation : Approximation.values()) {
            for (Weighting weighting : Weighting.values()) {
              String key = scoresKey(approximation, weighting);
              Estimate score = scores.mean(key, inputs);
              Estimate lead = scores.lead(key, MCMC_SCORES, inputs);
              Estimate control =
                  scores.lead(key, scoresKey(approximation, Weighting.EQUAL), inputs);
              rows.add(
                  List.of(
                      region,
                      approximation.label,
                      weighting.label,
                      score.mean(),
                      score.se(),
                      lead.mean(),
                      lead.se(),
                      control.mean(),
                      control.se()));
            }
          }
          Estimate mcmc = scores.mean(MCMC_SCORES, inputs);
          rows.add(List.of(region, "none", "MCMC", mcmc.mean(), mcmc.se(), 0, 0, "", ""));
        });
    return new ResultTable(
        "scores",
        List.of(
            "inputs",
            "approximation",
            "weighting",
            "mean_lpd",
            "se",
            "lead_over_mcmc",
            "lead_over_mcmc_se",
            "lead_over_equal",
            "lead_over_equal_se"),
        rows);
  }

  private static List<SamplerHealth> health(GpScores scores) {
    List<double[]> stacking =
        Arrays.stream(Approximation.values())
            .flatMap(approximation -> scores.arrays(Replicate.healthKey(approximation)).stream())
            .toList();
    return List.of(
        new SamplerHealth("Full MCMC", scores.arrays(Replicate.MCMC_HEALTH)),
        new SamplerHealth("gp(x) stacking", stacking));
  }
}
