package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Says which of a model's files belong to which fold, by their paths. */
final class FoldFiles {
  private static final Pattern WORD = Pattern.compile("\\d+|\\p{L}+");

  private FoldFiles() {}

  /**
   * The folds' names are looked for at one place in all the paths. Where that does not settle it,
   * the user is told what was assumed.
   */
  static Map<String, List<Path>> of(
      String model, List<Path> files, Column column, Console console) {
    List<String> folds =
        Levels.sorted(Arrays.stream(column.texts()).filter(fold -> !fold.isEmpty()).toList());
    List<String> first = words(files.get(0));
    List<Map<String, List<Path>>> readings = new ArrayList<>();
    for (int place = 0; place < first.size(); place++) {
      Map<String, List<Path>> byFold = namedAt(place, files, folds);
      if (byFold.size() == folds.size() && !folds.isEmpty() && !readings.contains(byFold)) {
        if (place > 0 && words("fold " + column.name()).contains(first.get(place - 1))) {
          return byFold;
        }
        readings.add(byFold);
      }
    }
    if (readings.size() == 1) {
      return readings.get(0);
    }
    if (readings.isEmpty() && files.size() != folds.size()) {
      throw InputException.of(
          "Model '%s' has %s, but '%s' names %s (%s). Put each fold's name in its files' names,"
              + " and leave the column empty in rows that no fit scores.",
          model,
          Text.count(files.size(), "file"),
          column.name(),
          Text.count(folds.size(), "fold"),
          Text.list(folds));
    }
    Map<String, List<Path>> assumed = readings.isEmpty() ? inOrder(files, folds) : readings.get(0);
    String message =
        Text.format(
            "The files of '%s' do not say plainly which fold each left out, so they are taken as %s."
                + " Check that, or name them like %1$s-fold-%s.csv.",
            model, Text.list(assumed.entrySet()), folds.get(0));
    console.warn(Warning.Kind.PAIRED_BY_POSITION.saying(message).forModels(List.of(model)));
    return assumed;
  }

  /** The files of each fold, or none unless every path names a fold at this word's position. */
  private static Map<String, List<Path>> namedAt(int place, List<Path> files, List<String> folds) {
    Map<List<String>, String> byWords = new LinkedHashMap<>();
    folds.forEach(fold -> byWords.put(words(fold), fold));
    Map<String, List<Path>> byFold = new LinkedHashMap<>();
    for (Path file : files) {
      List<String> words = words(file);
      String fold = null;
      for (int end = words.size(); fold == null && end > place; end--) {
        fold = byWords.get(words.subList(place, end));
      }
      if (fold == null) {
        return Map.of();
      }
      byFold.computeIfAbsent(fold, name -> new ArrayList<>()).add(file);
    }
    return byFold;
  }

  private static Map<String, List<Path>> inOrder(List<Path> files, List<String> folds) {
    Map<String, List<Path>> byFold = new LinkedHashMap<>();
    folds.forEach(fold -> byFold.put(fold, List.of(files.get(byFold.size()))));
    return byFold;
  }

  /** Its runs of letters and of digits, whatever their case or leading zeros. */
  private static List<String> words(Object name) {
    return WORD.matcher(name.toString().toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .map(Levels::canonical)
        .toList();
  }
}
