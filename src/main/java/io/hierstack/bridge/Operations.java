package io.hierstack.bridge;

import io.hierstack.Blended;
import io.hierstack.Prediction;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.common.HierstackException;
import io.hierstack.common.Spelling;
import io.hierstack.draws.Draws;
import io.hierstack.draws.Observations;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.loo.Loo;
import io.hierstack.loo.LooResults;
import io.hierstack.loo.LooScorer;
import io.hierstack.model.MissingModels;
import io.hierstack.predictive.Predictions;
import io.hierstack.report.FitReport;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The requests that go straight to the library. A fit is known by the temporary folder that holds
 * it. The client keeps a copy of those files, to open it again after a crash, a fork or a pickle.
 */
public final class Operations {
  /** The weight draws of training rows are kept within 100 MB. */
  private static final int MOST_WEIGHT_DRAWS = 12_500_000;

  private static final int ROWS_WORTH_THREADS = 32;

  private final Map<String, StackingFit> fits = new ConcurrentHashMap<>();

  /** The request's result. */
  public Object run(Request request, Reply reply) {
    return switch (request.text("operation")) {
      case "open" -> keep(request, StackingFit.load(Path.of(request.text("fit"))));
      case "release" -> fits.remove(request.text("fit")) != null;
      case "save" -> save(fit(request), Path.of(request.text("path")), request.has("force"));
      case "summary" -> fit(request).summary();
      case "describe" -> Spelling.PYTHON.respell(FitReport.text(fit(request)));
      case "report" -> FitReport.html(fit(request));
      case "blend" -> blend(request, reply);
      case "weights" -> weights(request, reply);
      case "draws" -> draws(request, reply);
      case "loo" -> loo(request, reply);
      default -> throw new HierstackException("No operation " + request.text("operation") + ".");
    };
  }

  /** Holds a fit for the requests that follow, and returns its models. */
  public List<String> keep(Request request, StackingFit fit) {
    fits.put(request.text("fit"), fit);
    return fit.models();
  }

  /** The fit that a request is about, with its choice for missing models if it makes one. */
  private StackingFit fit(Request request) {
    StackingFit fit = Objects.requireNonNull(fits.get(request.text("fit")), "The fit is not open.");
    if (request.has("missing_models")) {
      return fit.withMissingModels(MissingModels.valueOf(request.text("missing_models")));
    }
    // A fit that renormalised in training goes on doing so; one that dropped rows must be asked.
    boolean dropped = fit.missingModels() == MissingModels.DROP && request.has("data");
    return dropped ? fit.withMissingModels(MissingModels.REFUSE) : fit;
  }

  private static Object save(StackingFit fit, Path folder, boolean replace) {
    fit.save(folder, replace, Map.of("report.html", FitReport.html(fit)));
    return folder;
  }

  private Object blend(Request request, Reply reply) {
    Table rows = Predictions.wide(request.table("data"));
    StackingFit fit = request.has("mixture") ? fit(request).uncalibrated() : fit(request);
    Supplier<Blended> work = () -> fit.blend(rows, reply);
    Blended blended =
        rows.rowCount() < ROWS_WORTH_THREADS ? Parallel.onOneThread(work) : work.get();
    reply.warn(blended.typedWarnings());
    return Map.of(
        "columns", reply.columns(blended.table(request.doubles("quantiles"))),
        "keys", blended.keys().columnNames(),
        "classes", blended.classes(),
        "observations", rows.rowCount(),
        "rows", reply.doubles(Arrays.stream(blended.rows()).asDoubleStream().toArray()));
  }

  private Object weights(Request request, Reply reply) {
    StackingFit fit = fit(request);
    Table rows = Predictions.wide(request.table("data"));
    Prediction prediction = fit.predict(rows, reply);
    reply.warn(prediction.typedWarnings());
    double[] level = request.doubles("quantile");
    Weights weights = level.length == 0 ? prediction.weights() : fit.weights(rows, level);
    Map<String, Object> columns = new LinkedHashMap<>();
    for (String model : fit.models()) {
      double[] own = level.length == 0 ? weights.mean(model) : weights.quantile(model, level[0]);
      columns.put(model, reply.doubles(own));
    }
    return Map.of("columns", columns, "observations", rows.rowCount());
  }

  private Object draws(Request request, Reply reply) {
    StackingFit fit = fit(request);
    Draws draws = fit.draws();
    Map<String, Object> columns = new LinkedHashMap<>();
    draws.names().forEach(name -> columns.put(name, reply.doubles(draws.column(name))));
    Table table = request.has("data") ? Predictions.wide(request.table("data")) : fit.training();
    long values = (long) table.rowCount() * fit.models().size() * draws.size();
    long step = request.has("data") ? 1 : 1 + values / MOST_WEIGHT_DRAWS;
    int[] rows = IntStream.range(0, table.rowCount()).filter(row -> row % step == 0).toArray();
    double[] weights =
        Arrays.stream(fit.weightDraws(table.rows(rows), draws.size()))
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return Map.of(
        "chains",
        draws.chains(),
        "draws",
        columns,
        "rows",
        rows,
        "weights",
        reply.doubles(weights));
  }

  private static Object loo(Request request, Reply reply) {
    LooScorer scorer = new LooScorer().progress(reply).key(request.texts("key"));
    scorer = request.has("data") ? scorer.data(request.table("data")) : scorer;
    scorer = request.has("group") ? scorer.group(request.text("group")) : scorer;
    scorer = request.has("folds") ? scorer.folds(request.text("folds")) : scorer;
    scorer = request.has("holdout") ? scorer.holdout() : scorer;
    for (Request model : request.objects("models")) {
      scorer = add(scorer, model.text("name"), model);
      if (model.has("outcome")) {
        scorer =
            scorer.observed(model.text("name"), model.text("outcome"), model.doubles("observed"));
      }
    }
    LooResults results = scorer.score();
    reply.warn(results.typedWarnings());
    Table table = results.table();
    return Map.of("columns", reply.columns(table), "observations", table.rowCount());
  }

  /** A model comes as files, draws or finished scores. An empty fold stands for all rows. */
  private static LooScorer add(LooScorer scorer, String name, Request model) {
    if (model.has("files")) {
      List<Path> files = model.texts("files").stream().map(Path::of).toList();
      String variable = model.has("variable") ? model.text("variable") : null;
      return scorer.addFold(name, model.text("fold"), files, variable);
    }
    List<String> labels = model.texts("labels");
    if (model.has("log_likelihood")) {
      double[][] values = model.matrix("log_likelihood", model.integer("draws"));
      VariableDraws draws = VariableDraws.of(values, model.integer("chains"));
      return scorer.addFold(
          name, model.text("fold"), labels.isEmpty() ? draws : draws.labelled(labels));
    }
    double[] elpd = model.doubles("elpd");
    return scorer.add(
        name,
        model.has("pareto_k")
            ? Loo.of(elpd, model.doubles("pareto_k"), model.integer("draws"))
            : Loo.exact(elpd),
        labels.isEmpty() ? Observations.unlabelled(elpd.length) : Observations.labelled(labels));
  }
}
