package io.hierstack.experiments.election;

import static io.hierstack.experiments.election.PollMethod.COMPLETE_POOLING;
import static io.hierstack.experiments.election.PollMethod.HIERARCHICAL;
import static io.hierstack.experiments.election.PollMethod.HIERARCHICAL_OMEGA;
import static io.hierstack.experiments.election.PollMethod.NO_POOLING;

import io.hierstack.experiments.Plots;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The weights by state, and how far they are shrunk where polls are few. */
record WeightFigures(List<WindowScores> windows) {
  private static final List<PollMethod> BY_STATE =
      List.of(NO_POOLING, HIERARCHICAL_OMEGA, HIERARCHICAL);
  private static final int MODELS_WITH_NAMED_STATES = 2;
  private static final String POLLS = "Training polls in the state";

  void addTo(Page page) {
    List<WeekFit> fits = windows.get(0).fits();
    WeekFit last = fits.get(fits.size() - 1);
    page.section("Weights by state")
        .figure(namedStates(last, windows.get(0).states()))
        .figure(everyModel(last))
        .figure(shrinkage());
  }

  private static Figure namedStates(WeekFit fit, List<String> names) {
    Figure figure =
        new Figure(
            "weights-by-state",
            Text.format(
                "The two models with the most weight on %s, learned from %d days of polls. States are in order of their training polls, whose number is in brackets.",
                fit.week().date(), fit.week().window()));
    int[] counts = fit.week().trainingPollsByState();
    int[] states = WindowScores.polledInRisingOrder(counts);
    Axis x = weightAxis();
    Axis y =
        Axis.categories(
            "",
            Arrays.stream(states).mapToObj(s -> names.get(s) + " (" + counts[s] + ")").toList());
    List<PollModel> heaviest =
        Arrays.stream(PollModel.values())
            .sorted(
                Comparator.comparingDouble(k -> -Stats.sum(weights(fit, HIERARCHICAL, k, states))))
            .limit(MODELS_WITH_NAMED_STATES)
            .toList();
    for (PollModel model : heaviest) {
      Panel panel = new Panel(model.label(), x, y);
      panel.verticalLine(COMPLETE_POOLING.style(), pooled(fit, model));
      for (PollMethod method : BY_STATE) {
        panel.points(style(method), weights(fit, method, model, states), y.positions());
      }
      figure.add(panel);
    }
    return figure;
  }

  private static Figure everyModel(WeekFit fit) {
    Figure figure =
        new Figure("shrinkage", "The same for every model, with a point for each state.");
    int[] counts = fit.week().trainingPollsByState();
    int[] states = WindowScores.polledInRisingOrder(counts);
    double[] polls = Arrays.stream(states).mapToDouble(s -> counts[s]).toArray();
    Axis x = Axis.of(POLLS);
    Axis y = weightAxis();
    for (PollModel model : PollModel.values()) {
      Panel panel = new Panel(model.label(), x, y);
      panel.horizontalLine(COMPLETE_POOLING.style(), pooled(fit, model));
      for (PollMethod method : BY_STATE) {
        panel.points(style(method), polls, weights(fit, method, model, states));
      }
      figure.add(panel);
    }
    return figure.panelHeight(220);
  }

  private Figure shrinkage() {
    Figure figure =
        new Figure(
            "shrinkage-by-polls",
            "The share of a state's weight that would have to move to match the same method's"
                + " average over the polled states, averaged over all weeks.");
    Axis x = Axis.of(POLLS);
    Axis y = Axis.of("Distance from the average state").range(0, 1);
    for (WindowScores scores : windows) {
      Panel panel = new Panel(scores.label(), x, y);
      for (PollMethod method : BY_STATE) {
        Map<Integer, Double> distances = distanceByPolls(scores.fits(), method);
        panel.points(
            style(method),
            Plots.positions(distances.keySet()),
            Plots.positions(distances.values()));
      }
      figure.add(panel);
    }
    return figure;
  }

  /** The mean total-variation distance from the average polled state, by a state's poll count. */
  private static Map<Integer, Double> distanceByPolls(List<WeekFit> fits, PollMethod method) {
    List<Map.Entry<Integer, Double>> distances = new ArrayList<>();
    for (WeekFit fit : fits) {
      int[] counts = fit.week().trainingPollsByState();
      int[] states = WindowScores.polledInRisingOrder(counts);
      double[] average =
          Arrays.stream(PollModel.values())
              .mapToDouble(model -> Stats.mean(weights(fit, method, model, states)))
              .toArray();
      for (int state : states) {
        double[] gaps = Stats.differences(fit.weights(method, state), average);
        distances.add(Map.entry(counts[state], Arrays.stream(gaps).map(Math::abs).sum() / 2));
      }
    }
    return distances.stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey, TreeMap::new, Collectors.averagingDouble(Map.Entry::getValue)));
  }

  private static double[] weights(WeekFit fit, PollMethod method, PollModel model, int[] states) {
    return Arrays.stream(states).mapToDouble(s -> fit.weights(method, s)[model.index()]).toArray();
  }

  private static double pooled(WeekFit fit, PollModel model) {
    return fit.weights(COMPLETE_POOLING, 0)[model.index()];
  }

  private static Axis weightAxis() {
    return Axis.of("Weight").range(0, 1);
  }

  private static Style style(PollMethod method) {
    return method == NO_POOLING ? method.style().hollow() : method.style();
  }
}
