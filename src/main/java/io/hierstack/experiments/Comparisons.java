package io.hierstack.experiments;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Leads that one claim covers together, such as those at every training size. The claim is as good
 * as the weakest of them, so it holds only if each does, and fails if any does.
 */
public final class Comparisons {
  private final Map<String, Estimate> leads = new LinkedHashMap<>();

  /** The label completes the words "where weakest:". */
  public Comparisons add(String label, Estimate lead) {
    leads.put(label, lead);
    return this;
  }

  public boolean isEmpty() {
    return leads.isEmpty();
  }

  /** The claim that every lead is above zero. */
  public Claim allPositive(String statement, String measure) {
    Map.Entry<String, Estimate> weakest =
        Collections.min(
            leads.entrySet(), Comparator.comparingDouble(lead -> inErrors(lead.getValue())));
    return weakest.getValue().positive(statement, measure + ", where weakest: " + weakest.getKey());
  }

  /** An exact tie has no standard error to divide by. */
  private static double inErrors(Estimate lead) {
    return lead.mean() == 0 ? 0 : lead.mean() / lead.se();
  }
}
