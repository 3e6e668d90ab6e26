package io.hierstack.experiments.election;

import io.hierstack.common.InputException;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the authors' data folder. */
final class ElectionFiles {
  private static final String SOURCE =
      "the folder election_polls/data of https://github.com/yao-yl/hierarchical-stacking-code";

  private static final LocalDate FIRST_POLL_DAY = LocalDate.of(2016, 2, 1);
  private static final String POLLS = "all_polls.csv";
  private static final String LAST_ELECTION = "2012.csv";
  private static final String CENSUS = "acs_2013_variables.csv";
  private static final String URBANICITY = "urbanicity_index.csv";
  private static final String EVANGELICALS = "white_evangel_pct.csv";
  private static final String FUNDAMENTALS = "state_priors_08_12_16.csv";
  private static final String MARKET = "GSPC_2016.csv";
  private static final List<String> FILES =
      List.of(POLLS, LAST_ELECTION, CENSUS, URBANICITY, EVANGELICALS, FUNDAMENTALS, MARKET);
  private static final List<String> CENSUS_TRAITS =
      List.of("white_pct", "black_pct", "hisp_other_pct", "college_pct", "wwc_pct", "median_age");

  private final Path folder;
  private final StringBuilder hashes = new StringBuilder();

  private ElectionFiles(Path folder) {
    this.folder = folder;
  }

  /** The folder that the settings name; a quick run without one gets simulated polls. */
  static Election load(StudySettings settings) {
    if (settings.data().isPresent()) {
      return read(settings.data().get());
    }
    if (settings.quick()) {
      return SimulatedElection.of(settings.seed());
    }
    throw new InputException(
        "The 2016 polls do not ship with hierstack. Download "
            + SOURCE
            + " and name it with --data, or add --quick for simulated polls.");
  }

  static Election read(Path folder) {
    List<String> missing =
        FILES.stream().filter(name -> !Files.isRegularFile(folder.resolve(name))).toList();
    if (!missing.isEmpty()) {
      String problem = Files.isDirectory(folder) ? "lacks " + Text.list(missing) : "is no folder";
      throw InputException.of("%s %s. --data takes %s.", folder, problem, SOURCE);
    }
    return new ElectionFiles(folder).election();
  }

  static List<LocalDate> dates(Table table, String column) {
    List<LocalDate> dates = new ArrayList<>();
    for (String text : table.column(column).levels()) {
      try {
        dates.add(LocalDate.parse(text));
      } catch (DateTimeParseException e) {
        throw table.column(column).error(dates.size(), "'" + text + "' is not like 2016-11-08.");
      }
    }
    return dates;
  }

  private Election election() {
    States states = states();
    List<Poll> polls = PollFile.read(table(POLLS), states, FIRST_POLL_DAY);
    Dated<double[]> fundamentals = fundamentals(states.names());
    Dated<Double> market = market();
    return new Election(states, polls, fundamentals, market, FIRST_POLL_DAY, hashes.toString());
  }

  private States states() {
    Table votes = table(LAST_ELECTION);
    List<String> names = Arrays.stream(votes.column("state").levels()).distinct().sorted().toList();
    votes = inOrder(votes, names);
    Table census = inOrder(table(CENSUS), names);
    List<double[]> traits = new ArrayList<>();
    traits.add(trait(votes, "obama"));
    CENSUS_TRAITS.forEach(column -> traits.add(trait(census, column)));
    traits.add(trait(inOrder(table(URBANICITY), names), "average_log_pop_within_5_miles"));
    traits.add(trait(inOrder(table(EVANGELICALS), names), "pct_white_evangel"));
    double[] turnout = between(votes, "total_count", Double.POSITIVE_INFINITY);
    return new States(names, turnout, traits.toArray(double[][]::new));
  }

  /** Forecasts for 2016 begin in June; until then the latest is the final one for 2012. */
  private Dated<double[]> fundamentals(List<String> names) {
    Table table = table(FUNDAMENTALS);
    List<LocalDate> dates = dates(table, "date");
    Map<LocalDate, double[]> logits = new HashMap<>();
    IntStream.range(0, table.rowCount())
        .boxed()
        .collect(Collectors.groupingBy(dates::get))
        .forEach(
            (date, rows) -> {
              Table day = inOrder(table.rows(rows.stream().mapToInt(row -> row).toArray()), names);
              double[] shares = between(day, "pred", 1);
              logits.put(date, Arrays.stream(shares).map(p -> Math.log(p / (1 - p))).toArray());
            });
    return new Dated<>(table.source(), logits);
  }

  private Dated<Double> market() {
    Table table = table(MARKET);
    List<LocalDate> dates = dates(table, "Date");
    double[] close = between(table, "Close", Double.POSITIVE_INFINITY);
    Map<LocalDate, Double> closes = new HashMap<>();
    for (int row = 0; row < close.length; row++) {
      closes.put(dates.get(row), close[row]);
    }
    return new Dated<>(table.source(), closes);
  }

  private Table table(String name) {
    Table table = Table.read(folder.resolve(name));
    hashes.append(table.sha256());
    return table;
  }

  private static Table inOrder(Table table, List<String> names) {
    // The census has a row with no state code, for Puerto Rico.
    List<String> found = List.of(table.column("state").texts());
    List<String> missing = names.stream().filter(name -> !found.contains(name)).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          table.source() + " lacks a row for " + Text.list(missing) + ". Use the whole file.");
    }
    return table.rows(names.stream().mapToInt(found::indexOf).toArray());
  }

  private static double[] trait(Table table, String column) {
    double[] values = table.column(column).numbers();
    if (Stats.variance(values) == 0) {
      throw table.column(column).error(0, "all states have this value. They must differ.");
    }
    return values;
  }

  /** A column whose values lie strictly between zero and a limit. */
  private static double[] between(Table table, String column, double limit) {
    double[] values = table.column(column).numbers();
    for (int row = 0; row < values.length; row++) {
      if (!(values[row] > 0 && values[row] < limit)) {
        String range = Double.isFinite(limit) ? "between 0 and " + limit : "above 0";
        throw table.column(column).error(row, "expected a number " + range + ". Correct it.");
      }
    }
    return values;
  }
}
