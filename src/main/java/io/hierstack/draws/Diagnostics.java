package io.hierstack.draws;

import io.hierstack.common.Warning;
import io.hierstack.draws.RankStatistics.Result;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Whether a run of NUTS can be trusted, and what to change if not. Constant columns are left out;
 * R-hat and ESS are NaN (null in JSON), with a warning, only when no column can be judged.
 *
 * @param divergences transitions after warm-up that diverged
 * @param treeDepthHits transitions after warm-up that reached the largest tree depth
 */
public record Diagnostics(
    double maxRhat,
    double minEssBulk,
    double minEssTail,
    int divergences,
    int treeDepthHits,
    List<String> warnings) {
  private static final double RHAT_LIMIT = 1.01;
  private static final int ESS_PER_CHAIN = 100;

  /** A phrase that marks each kind of warning. */
  private static final Map<String, Warning.Kind> KINDS =
      Map.of(
          " transitions diverged,", Warning.Kind.DIVERGENCES,
          " the largest tree depth,", Warning.Kind.TREE_DEPTH,
          "Convergence cannot be judged:", Warning.Kind.TOO_FEW_DRAWS,
          "R-hat is ", Warning.Kind.HIGH_RHAT,
          " ESS is ", Warning.Kind.LOW_ESS);

  /** The column that does worst on one measure. */
  private record Worst(String column, double value) {}

  /** Keeps a copy of the warnings. */
  public Diagnostics {
    warnings = List.copyOf(warnings);
  }

  /** The main figures, as the end of a sentence. */
  public String inBrief() {
    return Text.format(
        "largest R-hat %s, smallest ESS %s bulk and %s tail, %s.",
        Text.fixed(maxRhat, 3),
        Text.fixed(Math.floor(minEssBulk), 0),
        Text.fixed(Math.floor(minEssTail), 0),
        Text.count(divergences, "divergence"));
  }

  /** Judges these columns, and counts faults in the sampler's columns where there are any. */
  public static Diagnostics of(Draws draws, List<String> columns, SamplerSettings settings) {
    Result[] results = new Result[columns.size()];
    Parallel.forEach(
        results.length,
        Parallel.threads(),
        () -> {
          RankStatistics statistics = new RankStatistics(draws.chains(), draws.drawsPerChain());
          return i -> results[i] = statistics.measure(draws.shared(columns.get(i)));
        });
    Worst rhat = worst(columns, results, Result::rhat, 1);
    Worst bulk = worst(columns, results, Result::essBulk, -1);
    Worst tail = worst(columns, results, Result::essTail, -1);
    int divergences = countAtLeast(draws, "divergent__", 1);
    int depthHits = countAtLeast(draws, "treedepth__", settings.maxDepth());

    List<String> warnings = new ArrayList<>();
    if (divergences > 0) {
      warnings.add(divergenceWarning(divergences, draws.size(), settings.adaptDelta()));
    }
    if (depthHits > 0) {
      warnings.add(
          Text.format(
              "%,d of %,d transitions stopped at the largest tree depth, %d, which slows mixing"
                  + " but causes no bias. Raise --max-depth.",
              depthHits, draws.size(), settings.maxDepth()));
    }
    if (!columns.isEmpty()) {
      warnings.addAll(mixingWarnings(draws, settings, rhat, bulk, tail));
    }
    return new Diagnostics(rhat.value, bulk.value, tail.value, divergences, depthHits, warnings);
  }

  /** The figures under their JSON keys. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("max_rhat", maxRhat);
    map.put("min_ess_bulk", minEssBulk);
    map.put("min_ess_tail", minEssTail);
    map.put("divergences", divergences);
    map.put("tree_depth_hits", treeDepthHits);
    return map;
  }

  /** The warnings, each with a code for its kind. */
  public List<Warning> typedWarnings() {
    return warnings.stream().map(message -> kind(message).saying(message)).toList();
  }

  private static Warning.Kind kind(String message) {
    return KINDS.keySet().stream()
        .filter(message::contains)
        .min(Comparator.comparingInt(message::indexOf))
        .map(KINDS::get)
        .orElse(Warning.Kind.SAMPLER);
  }

  private static String divergenceWarning(int divergences, int size, double adaptDelta) {
    double higher = adaptDelta < 0.95 ? 0.95 : adaptDelta < 0.99 ? 0.99 : 0.999;
    return Text.format(
        "%,d of %,d transitions diverged, so the draws may be biased. %s",
        divergences,
        size,
        higher > adaptDelta
            ? "Try --adapt-delta " + BigDecimal.valueOf(higher) + ", or tighter priors."
            : "A higher --adapt-delta is unlikely to help: simplify the model or tighten its priors.");
  }

  private static List<String> mixingWarnings(
      Draws draws, SamplerSettings settings, Worst rhat, Worst bulk, Worst tail) {
    if (Double.isNaN(rhat.value)) {
      return List.of(
          "Convergence cannot be judged: the draws are too few or never move. Raise --draws and"
              + " --warmup.");
    }
    List<String> warnings = new ArrayList<>();
    if (rhat.value > RHAT_LIMIT) {
      warnings.add(
          Text.format(
              "R-hat is %s for %s, above %s: %s. Try --warmup %d --draws %d.",
              Double.isFinite(rhat.value) ? Text.format("%.3f", rhat.value) : "infinite",
              rhat.column,
              RHAT_LIMIT,
              draws.chains() == 1 ? "the halves of the chain disagree" : "the chains disagree",
              Math.max(2 * settings.warmup(), 1000),
              Math.max(2 * draws.drawsPerChain(), 1000)));
    }
    boolean tailIsWorse = tail.value < bulk.value;
    Worst ess = tailIsWorse ? tail : bulk;
    if (ess.value < ESS_PER_CHAIN * draws.chains()) {
      warnings.add(
          Text.format(
              "%s ESS is %.0f for %s, under %d for each chain, so its %s imprecise. Raise --draws.",
              tailIsWorse ? "Tail" : "Bulk",
              Math.floor(ess.value),
              ess.column,
              ESS_PER_CHAIN,
              tailIsWorse ? "quantiles are" : "mean is"));
    }
    return warnings;
  }

  /** The largest value if the sign is 1, the smallest if it is -1; undefined ones are skipped. */
  private static Worst worst(
      List<String> columns, Result[] results, ToDoubleFunction<Result> measure, int sign) {
    Worst worst = new Worst("", Double.NaN);
    for (int i = 0; i < results.length; i++) {
      double value = measure.applyAsDouble(results[i]);
      if (Double.isNaN(worst.value) || sign * value > sign * worst.value) {
        worst = new Worst(columns.get(i), value);
      }
    }
    return worst;
  }

  private static int countAtLeast(Draws draws, String column, int least) {
    return draws.has(column)
        ? (int) Arrays.stream(draws.shared(column)).filter(value -> value >= least).count()
        : 0;
  }
}
