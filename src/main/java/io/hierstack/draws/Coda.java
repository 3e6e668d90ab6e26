package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.formats.Input;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A chain as JAGS and BUGS write it: an iteration and a value on each line, the variables end to
 * end. An index file beside it says on which lines each variable is.
 */
final class Coda implements LongDraws.Layout {
  private static final Pattern ENTRY =
      Pattern.compile("\\s*(\\S+)\\s+(\\d{1,18})\\s+(\\d{1,18})\\s*");

  private record Entry(String element, long lastLine) {}

  private final Path index;
  private final NavigableMap<Long, Entry> byFirstLine = new TreeMap<>();

  Coda(Path chain) throws IOException {
    String name = String.valueOf(chain.getFileName());
    this.index =
        chain.resolveSibling(
            name.replaceFirst("chain\\d+", "index").replaceFirst("\\d*\\.out$", ".ind"));
    if (index.equals(chain) || !Files.isRegularFile(index)) {
      throw InputException.of(
          "%s has only iterations and values, as in the CODA files of JAGS and BUGS, but its"
              + " index is not beside it. Name the files CODAchain1.txt and CODAindex.txt.",
          Input.name(chain));
    }
    for (String line : Files.readAllLines(index, StandardCharsets.ISO_8859_1)) {
      Matcher entry = ENTRY.matcher(line);
      if (entry.matches()) {
        byFirstLine.put(
            Long.valueOf(entry.group(2)),
            new Entry(entry.group(1), Long.parseLong(entry.group(3))));
      }
    }
  }

  /** Whether the first lines of a file with no header are those of a chain. */
  static boolean isChain(List<List<String>> rows) {
    if (rows.size() < 3 || rows.stream().anyMatch(row -> row.size() != 2)) {
      return false;
    }
    double[] counts = rows.stream().mapToDouble(row -> DrawHeader.number(row.get(0))).toArray();
    double step = counts[1] - counts[0];
    return step >= 1
        && counts[0] % 1 == 0
        && IntStream.range(0, counts.length).allMatch(i -> counts[i] == counts[0] + i * step);
  }

  @Override
  public void add(LongDraws table, long line, List<String> cells) {
    Map.Entry<Long, Entry> entry = byFirstLine.floorEntry(line);
    if (entry == null || line > entry.getValue().lastLine || cells.size() != 2) {
      throw InputException.of(
          "%s does not describe line %d of its chain. Write both again.", index, line);
    }
    table.add(
        line,
        new LongDraws.Draw("", cells.get(0), false),
        List.of(entry.getValue().element),
        cells.get(1));
  }

  @Override
  public void widen(LongDraws table, Wanted wanted) throws IOException {
    // Variables that the index lists but a truncated chain lacks must not just vanish.
    byFirstLine.values().forEach(entry -> table.expect(List.of(entry.element)));
    table.widenVariables(wanted);
  }
}
