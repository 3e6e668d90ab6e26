package io.hierstack.draws;

import java.util.List;

/** The columns that a caller wants from a file. */
@FunctionalInterface
interface ColumnChoice {
  /**
   * Returns the wanted columns' positions, and tells the file which elements they hold.
   *
   * @param drawn the columns that do not just describe the rows
   */
  int[] select(DrawFile file, List<Heading> headings, int[] drawn, boolean fromStan);
}
