package io.hierstack.text;

import java.util.Arrays;
import java.util.List;

/** Tells the column names from the titles and notes that people put above them. */
final class HeaderFinder {
  private HeaderFinder() {}

  /** The header's index among these lines, which are neither blank nor comments. */
  static int find(List<Row> lines) {
    int usual = usualFilled(lines);
    int firstFull = 0;
    while (!isFull(lines.get(firstFull), usual)) {
      firstFull++;
    }
    if (firstFull == 0 || lines.get(firstFull).isAllNames()) {
      return firstFull;
    }
    // The first full line holds values: either names above it have gaps, or the names are numbers.
    for (int above = firstFull - 1; above >= 0; above--) {
      Row line = lines.get(above);
      boolean isTitle = line.width() == 1 && usual > 2;
      if (!isTitle && line.isAllNames()) {
        return above;
      }
    }
    for (int above = 0; above < firstFull; above++) {
      if (lines.get(above).width() > 1 || usual <= 2) {
        return above;
      }
    }
    return firstFull;
  }

  /** R and pandas leave the first name empty. */
  private static boolean isFull(Row line, int usual) {
    return line.filled() + (line.cell(0).isEmpty() ? 1 : 0) >= usual;
  }

  /** The median number of cells with content, over the later lines, which are surely data. */
  private static int usualFilled(List<Row> lines) {
    int[] filled = new int[lines.size() - lines.size() / 2];
    for (int i = 0; i < filled.length; i++) {
      filled[i] = lines.get(lines.size() / 2 + i).filled();
    }
    Arrays.sort(filled);
    return filled[filled.length / 2];
  }
}
