package io.hierstack.report;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.evaluate.Calibration;
import io.hierstack.internal.math.Stats;
import io.hierstack.loo.Loo;
import io.hierstack.predictive.Predictions;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The section that sets a fit's held-out score beside its rivals'. */
final class FitScores {
  private FitScores() {}

  static void addTo(Page page, FitView view, String methodName) {
    StackingFit fit = view.fit;
    String crossValidation = "10-fold cross-validation";
    List<ElpdRanking.Entry> entries = new ArrayList<>();
    String sampled = fit.groupColumn().isPresent() ? "leave-group-out" : "PSIS-LOO";
    String estimator = fit.method() == Method.HIERARCHICAL ? sampled : crossValidation;
    entries.add(entry(fit, methodName + " (this fit)", Style.ink(""), fit.loo(), estimator));
    if (fit.method() == Method.HIERARCHICAL && view.varies()) {
      entries.add(
          entry(fit, "The same with no terms", Style.grey(""), fit.withoutTerms().loo(), sampled));
    }
    if (fit.method() != Method.COMPLETE_POOLING || fit.gain().se() > 0) {
      entries.add(
          entry(fit, "Complete pooling", Style.grey(""), fit.constantLoo(), crossValidation));
    }
    List<Loo> models = List.copyOf(fit.modelLoo().values());
    for (int m = 0; m < view.shown.count(); m++) {
      Loo model = models.get(view.shown.index(m));
      entries.add(
          entry(fit, view.shown.name(m), view.shown.style(m).unlisted(), model, "as given"));
    }
    boolean weighted = Stats.variance(view.rowWeights) > 0;
    page.section("Did it help?").paragraph(fit.verdict().toString());
    ElpdRanking.addTo(
        page,
        entries,
        1,
        List.of("Held out by"),
        "No row is scored by weights that it trained."
            + fit.groupColumn()
                .map(g -> " Each " + g + " is left out whole, and the SEs count those.")
                .orElse("")
            + (weighted ? " Sums use the row weights." : "")
            + view.shown.note("average weights"));
    fit.notes().forEach(page::paragraph);
  }

  /** Adds nothing unless the fit has the predictions that its log densities came from. */
  static void addCalibration(Page page, FitView view) {
    Predictions.recordedIn(view.table, view.fit.models())
        .map(predictions -> Calibration.of(predictions, view.fit.trainingWeights()))
        .ifPresent(
            calibration ->
                page.section("Are the forecasts calibrated?")
                    .paragraph(
                        "The models’ predictions are held out, but these rows trained the weights.")
                    .figure(CalibrationFigure.of(Map.of("This fit", calibration))));
  }

  private static ElpdRanking.Entry entry(
      StackingFit fit, String name, Style style, Loo loo, String estimator) {
    return new ElpdRanking.Entry(
        name, style, loo.elpd(), loo.se(), loo.minus(fit.constantLoo()), List.of(estimator));
  }
}
