package io.hierstack.cli;

import static io.hierstack.internal.strings.Text.fixed;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.loo.LooResults;
import io.hierstack.loo.LooResults.Density;
import io.hierstack.loo.LooResults.Model;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** What {@code loo} prints for a reader. */
final class LooSummary {
  private static final int MOST_ROWS_LISTED = 10;

  private final LooResults results;
  private final List<Model> models;
  private final boolean reweighted;
  private final boolean named;

  LooSummary(LooResults results) {
    this.results = results;
    this.models = results.models();
    this.reweighted = results.density() == Density.LOO || results.density() == Density.GROUP;
    this.named = models.size() > 1 || !models.get(0).name().equals(LooResults.UNNAMED);
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    String unit = results.isJoint() ? "whole group" : "observation";
    parts.add(title() + " of " + Text.count(results.observations(), unit));
    parts.add(totals().toString());
    results.verdict().ifPresent(verdict -> parts.add(TextTable.paragraph(lead(verdict))));
    if (hasUnreliableRows()) {
      models.stream()
          .filter(model -> model.loo().unreliableRows().length > 0)
          .forEach(model -> parts.add(worstRows(model)));
    } else if (reweighted && models.stream().anyMatch(model -> model.loo().draws() > 0)) {
      boolean tied = models.stream().anyMatch(m -> Double.isInfinite(Stats.max(m.loo().paretoK())));
      parts.add(
          TextTable.paragraph(
              tied
                  ? "Every Pareto k that could be estimated is good."
                  : "Every Pareto k is good."));
    }
    return String.join(System.lineSeparator().repeat(2), parts);
  }

  boolean hasUnreliableRows() {
    return models.stream().anyMatch(model -> model.loo().unreliableRows().length > 0);
  }

  private String title() {
    return switch (results.density()) {
      case LOO -> "PSIS-LOO";
      case GROUP -> "Leave-one-group-out scores";
      case HOLDOUT -> "Holdout scores";
      case FOLDS -> "Cross-validated scores";
    };
  }

  private TextTable totals() {
    boolean several = models.size() > 1;
    TextTable table =
        new TextTable(named ? "model" : "", reweighted ? "elpd_loo" : "elpd", "se")
            .add(several ? List.of("elpd_diff", "se_diff") : List.of())
            .add(reweighted ? List.of("p_loo", "high k") : List.of())
            .add(List.of("mcse", "chains", "draws"));
    for (Model model : models) {
      Loo loo = model.loo();
      int unreliable = loo.unreliableRows().length;
      table.row(named ? model.name() : "").add(1, loo.elpd(), loo.se());
      if (several) {
        ElpdDifference behind = loo.minus(models.get(0).loo());
        table.add(1, behind.difference(), behind.se());
      }
      if (reweighted) {
        table.add(1, loo.pLoo()).add(0, unreliable);
      }
      // With a high k the estimate is only a lower bound.
      String mcse = (unreliable > 0 ? ">" : "") + fixed(loo.mcse(), 2);
      table.add(List.of(mcse, count(model.chains()), count(loo.draws())));
    }
    return table;
  }

  private String lead(Verdict verdict) {
    Gain lead = verdict.comparisons().get(0);
    if (!Double.isFinite(lead.difference())) {
      return verdict.toString();
    }
    return Text.format(
        "%s leads %s by %s. Is it better? %s",
        models.get(0).name(), lead.rival(), Text.withSe(lead.difference(), lead.se()), verdict);
  }

  /** A dash for a count that is unknown, as it may be for scores that another program made. */
  private static String count(int count) {
    return count == 0 ? "-" : fixed(count, 0);
  }

  private String worstRows(Model model) {
    Loo loo = model.loo();
    double[] k = loo.paretoK();
    int[] rows = loo.unreliableRows();
    TextTable table = new TextTable("row", "pareto_k", "elpd_loo", "p_loo");
    Arrays.stream(rows)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -k[row]))
        .limit(MOST_ROWS_LISTED)
        .forEach(
            row -> {
              Loo.Point point = loo.points().get(row);
              table.row(
                  fixed(row + 1, 0),
                  Double.isFinite(k[row]) ? fixed(k[row], 2) : "no fit",
                  fixed(point.elpd(), 2),
                  fixed(point.pLoo(), 2));
            });
    return Text.format(
        "Rows%s with k above %.2f%s:%n%s",
        named ? " of " + model.name() : "",
        loo.kThreshold(),
        rows.length > MOST_ROWS_LISTED
            ? Text.format(" (the worst %d of %,d)", MOST_ROWS_LISTED, rows.length)
            : "",
        table);
  }
}
