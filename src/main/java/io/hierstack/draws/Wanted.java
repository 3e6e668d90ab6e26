package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One variable's elements, or the whole of a plain table.
 *
 * @param name perhaps after its ArviZ group or R object and a slash: posterior/log_lik
 * @param named whether the user chose the name, which is otherwise the quantity's default
 */
record Wanted(Quantity quantity, String name, boolean named) implements ColumnChoice {
  /** Where a variable is in a file of ArviZ's. */
  record Place(String group, String variable) {}

  static Wanted usual(Quantity quantity) {
    return new Wanted(quantity, quantity.usualNames().get(0), false);
  }

  /** For looking inside the object that the name has chosen. */
  Wanted unnamed() {
    return quantity.equals(Quantity.ANY) ? this : usual(quantity);
  }

  @Override
  public int[] select(DrawFile file, List<Heading> headings, int[] drawn, boolean fromStan) {
    return new VariableFinder(file, headings, this).find(drawn, fromStan);
  }

  /** The one that has the wanted name, in any case if not in its own. */
  Optional<String> namedAmong(Collection<String> variables) {
    return (named ? Stream.of(name) : quantity.usualNames().stream())
        .flatMap(wanted -> spellings(wanted, variables).stream())
        .findFirst();
  }

  /** The variable with the wanted name, or the only one unless its name suggests otherwise. */
  Optional<String> among(Collection<String> variables) {
    return namedAmong(variables)
        .or(() -> only(variables).filter(only -> !quantity.isContradictedBy(only)));
  }

  /** Looks in the quantity's own groups, then where Stan's variables land, and never elsewhere. */
  Place among(String file, Map<String, List<String>> groups) {
    int slash = name.lastIndexOf('/');
    Wanted bare = new Wanted(quantity, name.substring(slash + 1), named);
    List<String> searched =
        groups.keySet().stream()
            .filter(group -> slash < 0 ? !isWarmup(group) : name.equals(group + "/" + bare.name))
            .toList();
    List<String> own = quantity.groups().stream().filter(searched::contains).toList();
    for (String group : own) {
      List<String> variables = groups.getOrDefault(group, List.of());
      Optional<String> found = bare.namedAmong(variables).or(() -> only(variables));
      if (found.isPresent()) {
        return new Place(group, found.get());
      }
    }
    List<Place> elsewhere =
        searched.stream()
            .filter(this::mayHoldIt)
            .flatMap(
                group -> {
                  List<String> variables = groups.getOrDefault(group, List.of());
                  boolean alone = group.isEmpty() && groups.size() == 1;
                  return (alone ? bare.among(variables) : bare.namedAmong(variables))
                      .map(variable -> new Place(group, variable)).stream();
                })
            .toList();
    if (elsewhere.size() == 1) {
      return elsewhere.get(0);
    }
    throw elsewhere.isEmpty() ? notFound(file, groups) : inSeveral(file, elsewhere);
  }

  InputException notAmong(String file, Collection<String> variables) {
    List<String> offered = variables.stream().filter(v -> !quantity.isContradictedBy(v)).toList();
    return InputException.of(
        "%s has no variable '%s'. %s Name it with --variable%s.",
        file,
        name,
        Text.suggest(name, offered),
        named ? "" : ", or add " + name + " to the model's generated quantities");
  }

  /** Warns if the name of a variable, which no group vouches for, suggests another quantity. */
  void checkName(DrawFile file, String variable, String group) {
    boolean isParameter =
        quantity.equals(Quantity.LOG_LIKELIHOOD)
            && group.equals("posterior")
            && !variable.matches("(?i).*(lik|log|lp|ll).*");
    if (!quantity.groups().contains(group)
        && (isParameter || quantity.isContradictedBy(variable))) {
      String message = "By its name, '%s' is not the %s. Check --variable.";
      file.warn(Warning.Kind.WRONG_QUANTITY, message, variable, quantity.noun());
    }
  }

  /** Warns if the user named a variable, though the file has none to choose from. */
  void warnIfNamed(DrawFile file) {
    if (!quantity.equals(Quantity.ANY) && named && !quantity.usualNames().contains(name)) {
      String message = "%s has no named variables, so it is read whole and '%s' is not used.";
      file.warn(Warning.Kind.UNUSED_FLAG, message, file.name, name);
    }
  }

  private Optional<String> only(Collection<String> variables) {
    return variables.stream().filter(any -> !named && variables.size() == 1).findFirst();
  }

  /** Early ArviZ kept the log-likelihood among the sampler's statistics. */
  private boolean mayHoldIt(String group) {
    return quantity.equals(Quantity.ANY)
        || List.of("", "posterior", "sample_stats").contains(group)
        || (name.contains("/") && !Heading.isArvizGroup(group));
  }

  private InputException notFound(String file, Map<String, List<String>> groups) {
    List<String> offered =
        groups.keySet().stream()
            .filter(
                g -> quantity.equals(Quantity.ANY) || g.isEmpty() || quantity.groups().contains(g))
            .flatMap(group -> groups.getOrDefault(group, List.of()).stream())
            .distinct()
            .toList();
    if (offered.isEmpty()) {
      return InputException.of(
          "%s has no %s: it has draws of %s, but no group %s. %s",
          file,
          quantity.noun(),
          groups.isEmpty() ? "nothing" : Text.list(groups.keySet()),
          String.join(" or ", quantity.groups()),
          quantity.howToAdd());
    }
    if (named || offered.size() == 1) {
      return notAmong(file, offered);
    }
    return InputException.of(
        "%s has several variables: %s. Choose one with --variable%s.",
        file,
        Text.list(offered),
        quantity.equals(Quantity.LOG_LIKELIHOOD)
            ? ", or list outcomes of the same rows with commas to add them"
            : "");
  }

  private static InputException inSeveral(String file, List<Place> places) {
    return InputException.of(
        "%s has this variable in several groups. Name one of %s.",
        file, Text.list(places.stream().map(p -> p.group + "/" + p.variable).toList()));
  }

  private static boolean isWarmup(String group) {
    return group.startsWith("warmup_");
  }

  private static List<String> spellings(String wanted, Collection<String> variables) {
    List<String> found =
        variables.contains(wanted)
            ? List.of(wanted)
            : variables.stream().filter(wanted::equalsIgnoreCase).toList();
    return found.size() == 1 ? found : List.of();
  }
}
