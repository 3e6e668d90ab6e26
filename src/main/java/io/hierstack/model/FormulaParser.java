package io.hierstack.model;

import io.hierstack.common.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a formula's text into {@link Call}s, knowing nothing of what they mean.
 *
 * <pre>
 * formula  = ["~"] call {"+" call}
 * call     = word ["(" [argument {("," | ":") argument}] ")"]
 * argument = [word "="] call
 * </pre>
 */
final class FormulaParser {
  private static final int DEEPEST_NESTING = 8;
  private static final int CONTEXT = 60;

  private final String text;
  private int position;

  FormulaParser(String text) {
    this.text = text;
  }

  List<Call> summands() {
    List<Call> calls = new ArrayList<>();
    accept('~');
    do {
      calls.add(call(0, false));
    } while (accept('+'));
    if (position < text.length()) {
      throw error(position, "Expected '+' or the end of the formula.");
    }
    return calls;
  }

  /** The problem, then the formula with a mark under the place. */
  InputException error(int at, String problem) {
    int from = Math.max(0, at - CONTEXT);
    String excerpt = text.substring(from, Math.min(text.length(), at + CONTEXT));
    return InputException.of(
        "In the formula: %s\n  %s\n  %s^",
        problem, excerpt.replaceAll("\\p{Cc}", " "), " ".repeat(at - from));
  }

  private Call call(int depth, boolean isValue) {
    Call head = word(depth, isValue);
    if (head.quoted() || !accept('(')) {
      return head;
    }
    if (depth == DEEPEST_NESTING) {
      throw error(head.position(), "Calls may nest at most " + DEEPEST_NESTING + " deep.");
    }
    List<Call> arguments = new ArrayList<>();
    Map<Call, Call> options = new LinkedHashMap<>();
    boolean crossed = false;
    boolean open = !accept(')');
    while (open) {
      Call argument = call(depth + 1, false);
      if (!argument.called() && accept('=')) {
        if (options.keySet().stream().anyMatch(name -> name.is(argument.word()))) {
          throw error(argument.position(), argument.word() + "= is given twice.");
        }
        options.put(argument, call(depth + 1, true));
      } else {
        arguments.add(argument);
      }
      if (accept(':')) {
        crossed = true;
      } else if (accept(')')) {
        open = false;
      } else if (!accept(',')) {
        throw error(position, "Expected ',' or ')'. Put odd column names in `backticks`.");
      }
    }
    return new Call(head.word(), head.position(), false, true, crossed, arguments, options);
  }

  private Call word(int depth, boolean isValue) {
    skipSpace();
    int start = position;
    if (position < text.length() && "`\"'".indexOf(text.charAt(position)) >= 0) {
      return Call.word(quoted(text.charAt(position)), start, true);
    }
    // A bare value may be a signed number or a simple path.
    while (position < text.length()
        && (Syntax.isNamePart(text.charAt(position))
            || (isValue && "+-/".indexOf(text.charAt(position)) >= 0))) {
      position++;
    }
    if (position == start) {
      String wanted = depth == 0 ? "a term, such as cells(x) or relu(x)" : "a column name";
      throw error(start, "Expected " + (isValue ? "a value" : wanted) + ".");
    }
    return Call.word(text.substring(start, position), start, false);
  }

  private String quoted(char mark) {
    int start = position;
    StringBuilder content = new StringBuilder();
    while (true) {
      int end = text.indexOf(mark, position + 1);
      if (end < 0) {
        throw error(start, "This " + mark + " is never closed.");
      }
      content.append(text, position + 1, end);
      position = end + 1;
      if (position == text.length() || text.charAt(position) != mark) {
        return content.toString();
      }
      content.append(mark);
    }
  }

  private boolean accept(char symbol) {
    skipSpace();
    boolean found = position < text.length() && text.charAt(position) == symbol;
    if (found) {
      position++;
    }
    return found;
  }

  private void skipSpace() {
    while (position < text.length()
        && (Character.isWhitespace(text.charAt(position))
            || Character.isSpaceChar(text.charAt(position)))) {
      position++;
    }
  }
}
