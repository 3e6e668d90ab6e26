package io.hierstack.experiments;

import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.strings.Text;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The diagnostics of many fits of one kind, summed up, since a study makes too many to warn of
 * each.
 *
 * @param fits the {@link #record} of each
 */
public record SamplerHealth(String kind, List<double[]> fits) {
  private static final int RHAT = 0;
  private static final int ESS = 1;
  private static final int DIVERGENCES = 2;
  private static final int DRAWS = 3;

  /** Looser than for one fit: the largest of many short runs passes 1.01 by chance alone. */
  private static final double RHAT_LIMIT = 1.05;

  /** The diagnostics of a fit that was sampled. */
  public static double[] record(StackingFit fit) {
    return record(fit.diagnostics().orElseThrow(), fit.sampler());
  }

  /** One fit's diagnostics, in the form that a checkpoint holds. */
  public static double[] record(Diagnostics diagnostics, SamplerSettings settings) {
    return new double[] {
      diagnostics.maxRhat(),
      diagnostics.minEssBulk(),
      diagnostics.divergences(),
      (double) settings.chains() * settings.draws()
    };
  }

  static ResultTable table(List<SamplerHealth> kinds) {
    ResultTable table =
        new ResultTable("diagnostics", "sampled,fits,max_rhat,min_ess_bulk,divergences,draws");
    kinds.forEach(kind -> kind.addTo(table));
    return table;
  }

  static List<Warning> warnings(List<SamplerHealth> kinds) {
    return kinds.stream().filter(SamplerHealth::isDoubtful).map(SamplerHealth::warning).toList();
  }

  private void addTo(ResultTable table) {
    table.add(
        kind,
        fits.size(),
        over(RHAT).getMax(),
        over(ESS).getMin(),
        over(DIVERGENCES).getSum(),
        over(DRAWS).getSum());
  }

  private boolean isDoubtful() {
    return over(RHAT).getMax() > RHAT_LIMIT || over(DIVERGENCES).getSum() > 0;
  }

  private Warning warning() {
    return Warning.Kind.SAMPLER.saying(
        "%s, over %s: %,.0f of %,.0f transitions diverged, and the largest R-hat is %.3f.",
        kind,
        Text.count(fits.size(), "fit"),
        over(DIVERGENCES).getSum(),
        over(DRAWS).getSum(),
        over(RHAT).getMax());
  }

  private DoubleSummaryStatistics over(int figure) {
    return fits.stream().mapToDouble(fit -> fit[figure]).summaryStatistics();
  }
}
