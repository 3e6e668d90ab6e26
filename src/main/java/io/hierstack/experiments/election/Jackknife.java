package io.hierstack.experiments.election;

import io.hierstack.experiments.Estimate;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Means over polls, with their standard errors. */
final class Jackknife {
  private Jackknife() {}

  /**
   * The polls of a week share their weights and that week's news, so the standard error is the
   * jackknife's, leaving out one week at a time. Empty for fewer than two weeks.
   */
  static Optional<Estimate> overWeeks(Collection<double[]> valuesByWeek) {
    List<double[]> weeks = List.copyOf(valuesByWeek);
    int count = weeks.size();
    if (count < 2) {
      return Optional.empty();
    }
    double[] all = weeks.stream().flatMapToDouble(Arrays::stream).toArray();
    double total = Stats.sum(all);
    double[] leavingOneOut =
        weeks.stream()
            .mapToDouble(week -> (total - Stats.sum(week)) / (all.length - week.length))
            .toArray();
    double se = (count - 1) * Stats.sd(leavingOneOut) / Math.sqrt(count);
    return Optional.of(new Estimate(total / all.length, se, count));
  }
}
