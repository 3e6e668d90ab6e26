package io.hierstack.draws;

import java.util.regex.Pattern;

/**
 * One line of a draws file.
 *
 * @param number counted from 1, as an editor does
 * @param terminated whether a line break followed; a killed run may stop inside a number
 */
record Line(String text, long number, boolean terminated) {
  /** What a spreadsheet leaves in a broken cell: #N/A, #NV, #DIV/0!, #NAME?. */
  private static final Pattern ERROR_CELL = Pattern.compile("#(N/A|NV\\b|[A-Z/0]+[!?])");

  /** A spreadsheet puts quotes around a comment that holds a comma. */
  boolean isComment() {
    int start = Cells.start(text, text.startsWith("\"") ? 1 : 0);
    return text.startsWith("#", start) && !ERROR_CELL.matcher(text.substring(start)).lookingAt();
  }

  /** A spreadsheet saves an empty row as a row of empty cells; DOS ends a file with Ctrl-Z. */
  boolean isBlank() {
    for (int i = 0; i < text.length(); i++) {
      if (" \t,;|\"\032".indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }
}
