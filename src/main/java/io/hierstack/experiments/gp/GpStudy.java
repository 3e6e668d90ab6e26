package io.hierstack.experiments.gp;

import static io.hierstack.experiments.gp.Replicate.MCMC_SCORES;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Comparisons;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Steps;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.experiments.gp.Replicate.Kept;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** A Gaussian process whose posterior has two modes: how best to weight them. */
public final class GpStudy {
  private static final int SIMULATED_ROWS = 100;

  /** Two mean log densities this close count as a match. */
  private static final double MATCH = 0.01;

  private GpStudy() {}

  public static StudyResult run(StudySettings settings) {
    GpDesign design = settings.quick() ? GpDesign.QUICK : GpDesign.FULL;
    GpData data = data(settings);
    Modes modes = Modes.find(data.firstHalf());
    CandidateSampler sampler = CandidateSampler.of(settings, "gp_regression.stan");
    Checkpoints checkpoints = Checkpoints.open(settings, data.sha256(), design.toString());
    IntFunction<Replicate> replicate =
        r -> new Replicate(design, data, Seeds.stream(settings.seed(), r));
    Steps mcmc =
        checkpoints.steps("MCMC", design.replicates(), r -> replicate.apply(r).sampleAll(sampler));
    Steps weighted =
        checkpoints.steps(
            "weights",
            design.replicates(),
            r -> replicate.apply(r).weighModes(modes, settings.engine()));
    GpScores scores = new GpScores(weighted, mcmc);
    return new StudyResult(
        "Two modes of a Gaussian process",
        setup(design, data, settings.data().isPresent()),
        claims(design, modes, scores),
        List.of(modesTable(modes, data), scoresTable(design, scores)),
        List.of(
            new SamplerHealth("Full MCMC", mcmc.arrays(Replicate.MCMC_HEALTH)),
            new SamplerHealth("gp(x) stacking", scores.ofAll(Kept.HEALTH))),
        new GpFigures(design, data, modes, scores)::addTo,
        warnings(modes, scores));
  }

  private static List<Warning> warnings(Modes modes, GpScores scores) {
    List<Warning> warnings = new ArrayList<>();
    long doubtful = scores.ofAll(Kept.DOUBTS).stream().filter(n -> n[0] > 0).count();
    if (doubtful > 0) {
      warnings.add(
          Warning.Kind.GP_APPROXIMATION.saying(
              "gp(x) stacking warned about its basis in " + Text.count(doubtful, "fit") + "."));
    }
    if (modes.found() < 2) {
      warnings.add(
          Warning.Kind.ONE_MODE.saying(
              "These data give one mode, not two, so a shorter and a longer length scale beside it stand in for the modes."));
    }
    return warnings;
  }

  private static GpData data(StudySettings settings) {
    if (settings.data().isPresent()) {
      return GpData.read(settings.data().get());
    }
    if (settings.quick()) {
      return GpData.simulate(SIMULATED_ROWS, settings.seed());
    }
    throw new InputException(
        "The gp study needs the data of Neal (1998), which do not ship with hierstack. "
            + GpData.SOURCE
            + " Pass it with --data, or add --quick to run on simulated data.");
  }

  private static String setup(GpDesign design, GpData data, boolean fromFile) {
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
    claims.add(
        Estimate.known(modes.found(), 0)
            .near("The posterior has two modes", "modes found", 2, 0.5));
    for (Approximation approximation : Approximation.values()) {
      String stacked = Kept.SCORES.of(approximation, GpMethod.GP_STACKING);
      Comparisons leads = new Comparisons();
      for (GpMethod rival : GpMethod.RIVALS) {
        leads.add(
            rival.label, scores.lead(stacked, Kept.SCORES.of(approximation, rival), design.bulk()));
      }
      claims.add(
          leads.allPositive(
              "gp(x) stacking weights the modes best (" + approximation.label + ")",
              "lead over a rival"));
    }
    // The paper sets no other approximation against MCMC.
    String laplace = Kept.SCORES.of(Approximation.LAPLACE, GpMethod.GP_STACKING);
    claims.add(
        scores
            .lead(laplace, MCMC_SCORES, design.bulk())
            .near(
                "gp(x) stacking matches MCMC in the bulk (Laplace)",
                "lead over MCMC, within " + MATCH + " of 0",
                0,
                MATCH));
    claims.add(
        scores
            .lead(laplace, MCMC_SCORES, design.tails())
            .positive(
                "gp(x) stacking beats MCMC in the tails (Laplace)",
                "lead over MCMC where |x| > 1.8"));
    return claims;
  }

  private static ResultTable modesTable(Modes modes, GpData data) {
    GpRegression posterior = GpRegression.withoutJacobian(data.firstHalf());
    ResultTable table = new ResultTable("modes", "mode,rho,a,sigma,log_density");
    for (int m = 0; m < modes.pair().size(); m++) {
      double[] logs = modes.pair().get(m).centre();
      double[] at = posterior.constrain(logs);
      table.add(m + 1, at[0], at[1], at[2], posterior.condition(logs));
    }
    return table;
  }

  private static ResultTable scoresTable(GpDesign design, GpScores scores) {
    ResultTable table =
        new ResultTable(
            "scores",
            "inputs,approximation,weighting,mean_lpd,se,lead_over_mcmc,lead_over_mcmc_se,"
                + "lead_over_equal,lead_over_equal_se");
    addScores(table, scores, "bulk", design.bulk());
    addScores(table, scores, "tails", design.tails());
    for (int bin = 0; bin < GpDesign.BINS; bin++) {
      addScores(
          table, scores, Text.format("bin at %.1f", GpDesign.binCentres()[bin]), design.bin(bin));
    }
    return table;
  }

  private static void addScores(ResultTable table, GpScores scores, String region, int[] inputs) {
    for (Approximation approximation : Approximation.values()) {
      for (GpMethod weighting : GpMethod.values()) {
        String key = Kept.SCORES.of(approximation, weighting);
        Estimate score = scores.mean(key, inputs);
        Estimate lead = scores.lead(key, MCMC_SCORES, inputs);
        Estimate control = scores.lead(key, Kept.SCORES.of(approximation, GpMethod.EQUAL), inputs);
        table.add(
            region,
            approximation.label,
            weighting.label,
            score.mean(),
            score.se(),
            lead.mean(),
            lead.se(),
            control.mean(),
            control.se());
      }
    }
    Estimate mcmc = scores.mean(MCMC_SCORES, inputs);
    table.add(region, "none", "MCMC", mcmc.mean(), mcmc.se(), 0, 0, "", "");
  }
}
