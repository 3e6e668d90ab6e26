package io.hierstack.text;

import io.hierstack.internal.strings.Numbers;
import java.text.Normalizer;
import java.util.List;

/**
 * One record of a file, split into trimmed cells.
 *
 * @param number the line that it starts on, as an editor counts
 * @param startsWithQuote whether its first cell was in quotes
 */
public record Row(List<String> cells, int number, boolean startsWithQuote) {
  /** Stands for NA without quotes. No cell can equal it, because cells are trimmed. */
  public static final String BARE_NA = " NA";

  /** Trims, composes accents (NFC), and makes each run of spaces of any kind one plain space. */
  public static String tidy(String text) {
    String trimmed = Numbers.trim(text);
    StringBuilder tidied = new StringBuilder(trimmed.length());
    boolean ascii = true;
    for (int i = 0; i < trimmed.length(); i++) {
      char c = trimmed.charAt(i);
      ascii &= c <= '~';
      if (c > ' ' && !Character.isSpaceChar(c)) {
        tidied.append(c);
      } else if (tidied.charAt(tidied.length() - 1) != ' ') {
        tidied.append(' ');
      }
    }
    return ascii ? tidied.toString() : Normalizer.normalize(tidied, Normalizer.Form.NFC);
  }

  public int size() {
    return cells.size();
  }

  /** Empty past the end. */
  public String cell(int index) {
    return index < size() ? cells.get(index) : "";
  }

  /** The size without empty cells at the end. */
  public int width() {
    int width = size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  public int filled() {
    int filled = 0;
    for (String cell : cells) {
      filled += cell.isEmpty() ? 0 : 1;
    }
    return filled;
  }

  public boolean isBlank() {
    return width() == 0;
  }

  /** Whether it starts like a comment, or like the fence around a table copied from Markdown. */
  public boolean startsLikeComment() {
    return cell(0).startsWith("#") || cell(0).startsWith("```");
  }

  boolean isComment() {
    return startsLikeComment() && !startsWithQuote;
  }

  /** Whether no cell is a number, a date or a marked missing value. */
  public boolean isAllNames() {
    for (String cell : cells) {
      if (cell.equals(BARE_NA) || NumberText.isNumber(cell) || DateText.parse(cell) != null) {
        return false;
      }
    }
    return true;
  }
}
