package io.hierstack.text;

import java.util.regex.Pattern;

/**
 * One line of a file.
 *
 * @param number counted from 1, as an editor does
 * @param ending the line break that followed, if any
 */
public record Line(String text, long number, String ending) {
  /** What a spreadsheet leaves in a broken cell: #N/A, #NV, #DIV/0!, #NAME?. */
  private static final Pattern ERROR_CELL = Pattern.compile("#(N/A|NV\\b|[A-Z/0]+[!?])");

  /** A killed run may stop inside a number. */
  public boolean terminated() {
    return !ending.isEmpty();
  }

  /** A spreadsheet puts quotes around a comment that holds a comma. */
  public boolean isComment() {
    int start = text.startsWith("\"") ? 1 : 0;
    while (text.startsWith(" ", start)) {
      start++;
    }
    return text.startsWith("#", start) && !ERROR_CELL.matcher(text.substring(start)).lookingAt();
  }

  /** A spreadsheet saves an empty row as a row of empty cells; DOS ends a file with Ctrl-Z. */
  public boolean isBlank() {
    for (int i = 0; i < text.length(); i++) {
      if (" \t,;|\"\032".indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }
}
