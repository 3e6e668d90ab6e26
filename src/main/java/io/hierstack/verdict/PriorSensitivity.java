package io.hierstack.verdict;

import io.hierstack.internal.strings.Text;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How far the weights rest on the prior, found by raising it to a power and reweighting the draws
 * (Kallioinen, Paananen, Bürkner and Vehtari 2023). Figures are averages over training rows.
 *
 * @param model the model whose weight depends most on the prior
 * @param shift how far that weight moves if the prior counts twice as much
 * @param shiftInSds the same, in posterior standard deviations
 * @param priorShare the share of that weight's precision that comes from the prior, from 0 to 1
 * @param restsOnPrior whether the shift or the share is large, beyond Monte Carlo error
 */
public record PriorSensitivity(
    String model, double shift, double shiftInSds, double priorShare, boolean restsOnPrior) {

  /** The JSON key {@code prior_sensitivity}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("rests_on_prior", restsOnPrior);
    map.put("model", model);
    map.put("shift", shift);
    map.put("shift_in_sds", shiftInSds);
    map.put("prior_share", priorShare);
    return map;
  }

  @Override
  public String toString() {
    return Text.format(
        "%s Counting it twice would move the weight of '%s' by %.3f (%.1f sd), and it gives %.0f%% of that weight's precision.%s",
        restsOnPrior
            ? "The weights rest partly on the prior."
            : "The weights depend little on the prior.",
        model,
        shift,
        shiftInSds,
        100 * priorShare,
        restsOnPrior ? " Raise scale= in intercept() or the terms, and compare the fits." : "");
  }
}
