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
    List<String> header =
        new ArrayList<>(List.of(named ? "model" : "", reweighted ? "elpd_loo" : "elpd", "se"));
    header.addAll(several ? List.of("elpd_diff", "se_diff") : List.of());
    header.addAll(reweighted ? List.of("p_loo", "high k") : List.of());
    header.addAll(List.of("mcse", "chains", "draws"));
    TextTable table = new TextTable(header);
    for (Model model : models) {
      Loo loo = model.loo();
      ElpdDifference behind = loo.minus(models.get(0).loo());
      int unreliable = loo.unreliableRows().length;
      List<String> row =
          new ArrayList<>(
              List.of(named ? model.name() : "", fixed(loo.elpd(), 1), fixed(loo.se(), 1)));
      row.addAll(
          several ? List.of(fixed(behind.difference(), 1), fixed(behind.se(), 1)) : List.of());
      row.addAll(reweighted ? List.of(fixed(loo.pLoo(), 1), fixed(unreliable, 0)) : List.of());
      // With a high k the estimate is only a lower bound.
      row.add((unreliable > 0 ? ">" : "") + fixed(loo.mcse(), 2));
      row.addAll(List.of(count(model.chains()), count(loo.draws())));
      table.row(row);
    }
    return table;
  }

  private String lead(Verdict verdict) {
    Gain lead = verdict.comparisons().get(0);
    if (!Double.isFinite(lead.difference())) {
      return verdict.toString();
    }
    return Text.format(
        "%s leads %s by %s (SE %s). Is it better? %s",
        models.get(0).name(),
        lead.rival(),
        fixed(lead.difference(), 1),
        fixed(lead.se(), 1),
        verdict);
  }

  /** Scores that came finished may not say how many. */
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
