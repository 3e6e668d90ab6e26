package io.hierstack.experiments.election;

import io.hierstack.experiments.ResultTable;
import io.hierstack.internal.math.Stats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The study's tables. The first column of each is the window. */
final class ElectionTables {
  private static final List<PollMethod> METHODS = List.of(PollMethod.values());
  private static final List<String> METHOD_KEYS = METHODS.stream().map(PollMethod::key).toList();

  private final List<String> states;
  private final List<WindowScores> windows;

  private ElectionTables(States states, List<WindowScores> windows) {
    this.states = states.names();
    this.windows = windows;
  }

  static List<ResultTable> of(States states, List<WindowScores> windows) {
    ElectionTables tables = new ElectionTables(states, windows);
    return List.of(
        tables.methods(), tables.candidates(), tables.weeks(), tables.polls(), tables.weights());
  }

  private ResultTable methods() {
    return table(
        "methods",
        "subset,method,polls,mean_lpd,minus_hierarchical,se",
        scores ->
            Arrays.stream(Subset.values())
                .flatMap(
                    subset ->
                        METHODS.stream()
                            .flatMap(m -> summary(scores, subset, m.key(), poll -> poll.lpd(m)))));
  }

  private ResultTable candidates() {
    return table(
        "candidates",
        "subset,model,polls,mean_lpd,minus_hierarchical,se",
        scores ->
            Arrays.stream(PollModel.values())
                .flatMap(model -> summary(scores, Subset.ALL, model.key(), p -> p.lpd(model))));
  }

  private static Stream<List<Object>> summary(
      WindowScores scores, Subset subset, String name, ToDoubleFunction<PollScore> lpd) {
    return scores
        .mean(subset, poll -> lpd.applyAsDouble(poll) - poll.lpd(PollMethod.HIERARCHICAL))
        .<List<Object>>map(
            gap -> {
              double mean = scores.mean(subset, lpd).orElseThrow().mean();
              return List.of(
                  subset.label(), name, scores.count(subset), mean, gap.mean(), gap.se());
            })
        .stream();
  }

  private ResultTable weeks() {
    return table(
        "weeks",
        "forecast_date,method,polls,mean_lpd",
        scores -> METHODS.stream().flatMap(method -> weeks(scores, method)));
  }

  private static Stream<List<Object>> weeks(WindowScores scores, PollMethod method) {
    return scores.byWeek(poll -> true, poll -> poll.lpd(method)).entrySet().stream()
        .map(
            week -> {
              double[] lpd = week.getValue();
              return List.of(week.getKey().toString(), method.key(), lpd.length, Stats.mean(lpd));
            });
  }

  private ResultTable polls() {
    return table(
        "polls",
        "forecast_date,state,pollster,start,end,"
            + String.join(",", METHOD_KEYS)
            + ","
            + prefixed("lpd_"),
        scores -> scores.polls().stream().map(this::poll));
  }

  private List<Object> poll(PollScore score) {
    Poll poll = score.poll();
    List<Object> row = new ArrayList<>();
    row.add(score.forecastDate().toString());
    row.add(states.get(poll.area()));
    row.add(poll.pollster());
    row.add(poll.start().toString());
    row.add(poll.end().toString());
    METHODS.forEach(method -> row.add(score.lpd(method)));
    Arrays.stream(PollModel.values()).forEach(model -> row.add(score.lpd(model)));
    return row;
  }

  private ResultTable weights() {
    return table(
        "weights",
        "forecast_date,method,state,training_polls," + prefixed("w_"),
        scores ->
            scores.fits().stream()
                .flatMap(fit -> METHODS.stream().flatMap(method -> weights(fit, method))));
  }

  private Stream<List<Object>> weights(WeekFit fit, PollMethod method) {
    String date = fit.week().date().toString();
    int[] counts = fit.week().trainingPollsByState();
    return IntStream.range(0, states.size())
        .mapToObj(
            s ->
                joined(
                    List.of(date, method.key(), states.get(s), counts[s]),
                    Arrays.stream(fit.weights(method, s)).boxed().toList()));
  }

  private ResultTable table(
      String name, String header, Function<WindowScores, Stream<List<Object>>> rowsOf) {
    ResultTable table = new ResultTable(name, "window," + header);
    for (WindowScores scores : windows) {
      rowsOf
          .apply(scores)
          .forEach(row -> table.add(joined(List.of(scores.window()), row).toArray()));
    }
    return table;
  }

  private static String prefixed(String prefix) {
    return prefix + String.join("," + prefix, PollModel.keys());
  }

  private static <T> List<T> joined(Collection<? extends T> first, Collection<? extends T> second) {
    return Stream.<T>concat(first.stream(), second.stream()).toList();
  }
}
