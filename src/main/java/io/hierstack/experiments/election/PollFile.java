package io.hierstack.experiments.election;

import io.hierstack.common.InputException;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** Cleans HuffPost Pollster's table, which has a row for each question and subgroup of a poll. */
final class PollFile {
  private static final String NATIONAL = "--";
  private static final String SAMPLE_SIZE = "number.of.observations";

  /** The whole samples, in order of preference. */
  private static final List<String> POPULATIONS =
      List.of("Likely Voters", "Registered Voters", "Adults");

  private static final Map<String, String> USUAL_NAMES =
      Map.of(
          "Fox News", "FOX",
          "WashPost", "Washington Post",
          "ABC News", "ABC",
          "DHM Research", "DHM",
          "Public Opinion Strategies", "POS");

  /** The smaller two-party count belongs to the question that offers third parties too. */
  private static final Comparator<Poll> PREFERENCE =
      Comparator.comparingInt((Poll poll) -> POPULATIONS.indexOf(poll.population()))
          .thenComparingInt(Poll::twoParty);

  private record Fieldwork(int area, String pollster, LocalDate midDate) {}

  private PollFile() {}

  /** One poll for each area, pollster and mid-date, from {@code firstDay} to the election. */
  static List<Poll> read(Table table, States states, LocalDate firstDay) {
    Map<Fieldwork, Poll> polls = new LinkedHashMap<>();
    for (Poll poll : parse(usableRows(table, firstDay), states)) {
      Fieldwork fieldwork = new Fieldwork(poll.area(), poll.pollster(), poll.midDate());
      polls.merge(fieldwork, poll, BinaryOperator.minBy(PREFERENCE));
    }
    return List.copyOf(polls.values());
  }

  private static Table usableRows(Table table, LocalDate firstDay) {
    String[] population = table.column("population").levels();
    List<LocalDate> start = ElectionFiles.dates(table, "start.date");
    List<LocalDate> end = ElectionFiles.dates(table, "end.date");
    int[] rows =
        IntStream.range(0, table.rowCount())
            .filter(row -> POPULATIONS.contains(population[row]))
            .filter(row -> !start.get(row).isBefore(firstDay))
            .filter(row -> !end.get(row).isAfter(Election.DAY))
            .filter(row -> !table.column(SAMPLE_SIZE).isMissing(row))
            .toArray();
    if (rows.length == 0) {
      throw new InputException(
          table.source() + " has no poll between " + firstDay + " and " + Election.DAY + ".");
    }
    return table.rows(rows);
  }

  private static List<Poll> parse(Table table, States states) {
    String[] area = table.column("state").levels();
    String[] pollster = table.column("pollster").levels();
    String[] mode = table.column("mode").levels();
    String[] population = table.column("population").levels();
    List<LocalDate> start = ElectionFiles.dates(table, "start.date");
    List<LocalDate> end = ElectionFiles.dates(table, "end.date");
    int[] clinton = respondents(table, "clinton");
    int[] trump = respondents(table, "trump");
    List<Poll> polls = new ArrayList<>();
    for (int row = 0; row < table.rowCount(); row++) {
      int index = area[row].equals(NATIONAL) ? states.nation() : states.names().indexOf(area[row]);
      if (index < 0) {
        throw table
            .column("state")
            .error(
                row, "'" + area[row] + "' is no state. Use a postal code, or -- for the nation.");
      }
      if (end.get(row).isBefore(start.get(row))) {
        throw table.error(row, "the poll ends before it starts. Correct its dates.");
      }
      polls.add(
          new Poll(
              index,
              firm(pollster[row]),
              broadMode(mode[row]),
              population[row],
              start.get(row),
              end.get(row),
              clinton[row],
              clinton[row] + trump[row]));
    }
    return polls;
  }

  private static int[] respondents(Table table, String candidate) {
    double[] size = table.column(SAMPLE_SIZE).numbers();
    double[] percent = table.column(candidate).numbers();
    int[] counts = new int[size.length];
    for (int row = 0; row < counts.length; row++) {
      counts[row] = (int) Math.rint(size[row] * percent[row] / 100);
      if (counts[row] < 1 || percent[row] > 100) {
        throw table
            .column(candidate)
            .error(row, "expected a percentage that covers at least one respondent. Correct it.");
      }
    }
    return counts;
  }

  /** The first-named firm, without partners, sponsors or party. */
  private static String firm(String pollster) {
    String first = pollster.replaceFirst("[^A-Za-z0-9 ].*", "").strip();
    return USUAL_NAMES.getOrDefault(first, first);
  }

  private static String broadMode(String mode) {
    if (mode.equals("Internet")) {
      return "online";
    }
    return mode.toLowerCase(Locale.ROOT).contains("live phone") ? "live phone" : "other";
  }
}
