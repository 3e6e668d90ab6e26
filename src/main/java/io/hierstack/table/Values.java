package io.hierstack.table;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.table.Column.Kind;
import io.hierstack.table.ReadOptions.DateOrder;
import io.hierstack.text.DateText;
import io.hierstack.text.NumberText;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a column's cells mean. The whole column decides its decimal mark and date order, so every
 * subset of its rows reads alike.
 */
final class Values {
  private static final int MOST_REMEMBERED = 1 << 15;

  /** What people and programs put for a number that they lack. */
  private static final Set<String> MARKS =
      Set.of(
          "?", "-", "--", "\u2013", "\u2014", ".", "n/a", "n.a.", "null", "none", "missing",
          "unknown");

  private final CellStore cells;
  private final char decimalMark;
  private final @Nullable DateOrder dateOrder;
  private final Meaning[] remembered;
  private final Kind kind;

  /** Whether it is mostly dates; then a number in it is a mistake, and otherwise a date is. */
  private final boolean countsDays;

  Values(CellStore cells, Notation notation) {
    this.cells = cells;
    this.decimalMark = notation.decimalMarkOf(cells);
    this.dateOrder = notation.dateOrder() != null ? notation.dateOrder() : dateOrderOf(cells);
    this.remembered = new Meaning[Math.min(cells.entryCount(), MOST_REMEMBERED)];
    for (int entry = 0; entry < remembered.length; entry++) {
      remembered[entry] = Meaning.of(cells.entryText(entry), decimalMark, dateOrder);
    }
    int numbers = 0;
    int dates = 0;
    int texts = 0;
    int marks = 0;
    for (int row = 0; row < cells.size(); row++) {
      if (!cells.isBlank(row) && !cells.isNa(row)) {
        switch (cells.isText(row) ? meaning(row).kind() : Kind.NUMBER) {
          case NUMBER -> numbers++;
          case DATE -> dates++;
          case TEXT -> texts++;
        }
        marks += isMark(row) ? 1 : 0;
      }
    }
    this.countsDays = dates > numbers;
    boolean mixed = texts > (numbers > 0 ? marks : 0) || (numbers > 0 && dates > 0);
    boolean onlyNa = numbers + dates == 0 && cells.entryCount() > 0;
    this.kind = mixed || onlyNa ? Kind.TEXT : countsDays ? Kind.DATE : Kind.NUMBER;
  }

  Kind kind() {
    return kind;
  }

  /** A quoted "NA" is a level among text, and missing among numbers or dates. */
  private boolean isEmpty(int row) {
    return cells.isBlank(row) || (kind != Kind.TEXT && cells.isNa(row));
  }

  /** Among numbers, a mark is missing too. It keeps its spelling, and can still be a level. */
  boolean isMissing(int row) {
    return isEmpty(row) || (kind == Kind.NUMBER && isMark(row));
  }

  boolean isMark(int row) {
    return cells.isText(row)
        && meaning(row).kind() == Kind.TEXT
        && MARKS.contains(meaning(row).standard().toLowerCase(Locale.ROOT));
  }

  /** NaN if there is none; {@link #whyNoNumber} then tells why. */
  double number(int row) {
    if (!cells.isText(row)) {
      return countsDays ? Double.NaN : cells.number(row);
    }
    Meaning meaning = meaning(row);
    return countsDays == (meaning.kind() == Kind.DATE) ? meaning.value() : Double.NaN;
  }

  /** Empty if the value is missing. */
  String text(int row) {
    if (isEmpty(row)) {
      return "";
    }
    return cells.isText(row) ? meaning(row).standard() : Numbers.format(cells.number(row));
  }

  /** Why the cell is no level, or null if it is one. */
  @Nullable String whyNoLevel(int row) {
    if (isEmpty(row)) {
      boolean mayBeName = kind == Kind.TEXT || cells.isAllMissing();
      return missing(row)
          + (mayBeName && cells.isBareNa(row) ? " If NA is a real level, add --na-is-level." : "");
    }
    // Among text, only a cell that could not be read has no spelling to go by.
    return cells.isText(row) && (kind != Kind.TEXT || meaning(row).standard().isEmpty())
        ? meaning(row).doubt()
        : null;
  }

  String whyNoNumber(int row) {
    if (isEmpty(row) || cells.isNa(row)) {
      return missing(row);
    }
    String doubt = cells.isText(row) ? meaning(row).doubt() : null;
    if (doubt != null) {
      return doubt;
    }
    String text = text(row);
    String cell = Rows.quote(text);
    if (countsDays) {
      return cell + " is not a date, as the rest of the column is. Write it as 2016-11-08.";
    }
    if (text.equals("#NAME?")) {
      return cell + " is a spreadsheet error; Excel turns -Inf into it. Restore the value.";
    }
    if (NumberText.isNumber(text)) {
      return cell
          + (" is not a number with a decimal " + (decimalMark == ',' ? "comma" : "point"))
          + ". Use one mark throughout, or name it with --decimal.";
    }
    return cell + " is not a number. Correct it or drop the row.";
  }

  private String missing(int row) {
    String spelling = cells.isBareNa(row) || cells.isNa(row) ? "NA" : "empty or NaN";
    return "the value is missing (" + spelling + "). Fill it in or drop the row.";
  }

  private Meaning meaning(int row) {
    int entry = cells.entry(row);
    return entry < remembered.length
        ? remembered[entry]
        : Meaning.of(cells.entryText(entry), decimalMark, dateOrder);
  }

  /** The order that days past the 12th show, or null if there is none. */
  private static @Nullable DateOrder dateOrderOf(CellStore cells) {
    for (int entry = 0; entry < cells.entryCount(); entry++) {
      DateText date = DateText.parse(cells.entryText(entry));
      if (date != null && date.isOpen()) {
        boolean dayFirst = Meaning.resolve(date, DateOrder.DMY) != null;
        if (dayFirst != (Meaning.resolve(date, DateOrder.MDY) != null)) {
          return dayFirst ? DateOrder.DMY : DateOrder.MDY;
        }
      }
    }
    return null;
  }
}
