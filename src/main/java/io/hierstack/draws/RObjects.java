package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.r.RObject;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Tells apart the objects of R's Bayesian packages. */
final class RObjects {
  /** For each class of fitted model, the R that gives its variable %s. */
  private static final Map<String, String> EXPORTS =
      Map.of(
          "stanfit", "as.array(fit, pars = \"%s\")",
          "CmdStanFit", "fit$draws(\"%s\")",
          "rjags", "fit$BUGSoutput$sims.array",
          "bugs", "fit$sims.array",
          "jagsUI", "fit$samples",
          "runjags", "fit$mcmc");

  private static final List<String> WITH_METHODS = List.of("brmsfit", "stanreg");
  private static final List<String> WITHOUT_DRAWS = List.of("lm", "lmerMod", "glmerMod", "nls");
  private static final List<String> SCORES = List.of("loo", "compare.loo", "psis");

  private RObjects() {}

  /** Refuses a fitted model, with the line of R that exports its draws, and finished scores. */
  static void refuseOtherResults(String file, RObject object, Wanted wanted) throws IOException {
    boolean scoring = !wanted.quantity().equals(Quantity.PREDICTIONS);
    for (String kind : object.classes()) {
      String export =
          WITH_METHODS.contains(kind)
              ? scoring ? "log_lik(fit)" : "posterior_predict(fit, newdata = new)"
              : EXPORTS.get(kind);
      if (export != null) {
        throw InputException.of(
            "%s holds a whole fitted model (%s). In R, export its draws with saveRDS(%s,"
                + " \"draws.rds\").",
            file, object.classes().get(0), Text.format(export, wanted.name()));
      }
      if (WITHOUT_DRAWS.contains(kind)) {
        throw InputException.of(
            "%s holds a fitted model without draws (%s). Save its held-out predictions as a"
                + " table, for 'hierstack score'.",
            file, object.classes().get(0));
      }
      if (SCORES.contains(kind)) {
        throw InputException.of(
            "%s holds results of R's loo package (%s), not draws. Only the scores of one model"
                + " can stand in for them: saveRDS(loo(fit), \"loo.rds\") for 'hierstack loo'.",
            file, object.classes().get(0));
      }
    }
  }

  static InputException noDraws(String file) {
    return new InputException(
        file
            + " holds no draws. In R, save a matrix of draws by observations, an array of"
            + " iterations by chains by observations, or one of posterior's formats.");
  }

  static boolean holdsDraws(RObject object) throws IOException {
    return hasVariables(object)
        || object.inherits("rvar")
        || (object.hasNumbers() && object.dim().length > 1);
  }

  /** Whether it names its draws as Stan does, so that a variable may be chosen from it. */
  static boolean hasVariables(RObject object) throws IOException {
    int[] dim = object.dim();
    List<String> names = dim.length > 1 ? object.dimNames(dim.length - 1) : object.names();
    return object.inherits("draws")
        || object.inherits("mcmc.list")
        || ((dim.length > 1 || object.inherits("data.frame"))
            && names.stream().anyMatch(name -> name.endsWith("]") || name.equals(".draw")));
  }

  /** A name for each axis of an array, or none. */
  static List<String> axes(RObject array) throws IOException {
    List<String> names = array.attribute("dimnames").names();
    List<String> found = names.isEmpty() ? array.attribute("dim").names() : names;
    return found.size() == array.dim().length ? found : List.of();
  }

  /** Of a matrix, or a list of vectors. */
  static List<String> columns(RObject chain) throws IOException {
    return chain.hasNumbers() ? chain.dimNames(1) : chain.names();
  }

  static long rows(RObject chain) throws IOException {
    if (chain.hasNumbers()) {
      return chain.dim().length == 2 ? chain.dim()[0] : 0;
    }
    return chain.items().isEmpty() ? 0 : chain.items().get(0).length();
  }

  static void readColumn(RObject chain, int column, double[] target) throws IOException {
    if (chain.hasNumbers()) {
      chain.read((long) column * target.length, target, target.length);
    } else {
      RObject vector = chain.items().get(column);
      FormatException.require(
          vector.hasNumbers() && vector.length() == target.length,
          "its variables differ in length");
      vector.read(0, target, target.length);
    }
  }
}
