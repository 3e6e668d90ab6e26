package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.Input;
import io.hierstack.model.Own;
import io.hierstack.model.Term;
import io.hierstack.model.Trees;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import io.hierstack.trees.CrossFit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The weights of some models as a function of coefficients: all that both engines agree on.
 *
 * @param dateColumns the continuous inputs that were dates in training
 */
public record WeightModel(
    List<String> models,
    Coding coding,
    Formula formula,
    List<Component> components,
    List<String> dateColumns) {

  public WeightModel {
    coding = coding(formula, coding);
    for (Component term : components) {
      if (term.basis() instanceof SharedBasis shared
          && !(shared.models.equals(models) && shared.logits == logits(coding, models))) {
        throw new IllegalArgumentException(term.term() + " was learned for other models");
      }
    }
  }

  /** The formula must have no {@code auto} left in it. */
  public static WeightModel learn(Coding coding, Formula formula, TrainingRows rows) {
    List<String> models = rows.densities().models();
    List<Component> components =
        Components.learn(formula, rows, logits(coding(formula, coding), models));
    List<String> dates =
        components.stream()
            .flatMap(term -> continuousColumns(term).stream())
            .distinct()
            .filter(name -> rows.table().column(name).kind() == Column.Kind.DATE)
            .toList();
    return new WeightModel(models, coding, formula.forModels(models), components, dates);
  }

  /** Reads what {@link #toJson} gave. */
  public static WeightModel fromJson(JsonValue json) {
    List<String> models = json.strings("models");

    Formula formula = Formula.parse(json.string("formula")).forModels(models);
    return new WeightModel(
        models,
        json.constant("coding", Coding.values()),
        formula,
        Components.fromJson(formula, json.required("encodings")),
        json.strings("date_columns"));
  }

  public Map<String, Object> toJson() {
    Map<String, Object> json =
        JsonValue.object("models", models, "formula", formula, "coding", coding);
    json.put("encodings", Components.toJson(components));
    json.put("date_columns", dateColumns);
    return json;
  }

  /** The inputs that are one model's own, such as its mean. */
  public List<String> columnsOf(String model) {
    List<String> patterns = new ArrayList<>();
    for (Term term : formula.terms()) {
      if (term instanceof Trees trees) {
        patterns.addAll(trees.patterns());
      } else if (term instanceof Own own) {
        own.patterns().stream().map(Input::column).forEach(patterns::add);
      }
    }
    return patterns.stream().map(pattern -> pattern.replace("*", model)).toList();
  }

  /** This model with each term's forest changed, which then serves only new rows. */
  public WeightModel withForests(UnaryOperator<CrossFit> change) {
    List<Component> changed = new ArrayList<>();
    for (Component c : components) {
      Basis basis = c.basis() instanceof TreeBasis trees ? trees.with(change) : c.basis();
      changed.add(new Component(c.number(), c.term(), basis, c.scale(), c.sigmaOwner()));
    }
    return new WeightModel(models, coding, formula, changed, dateColumns);
  }

  /** The number of models that have a logit; the one left over, if any, is fixed at zero. */
  public int logits() {
    return logits(coding, models);
  }

  public long coefficientCount() {
    return logits() * (1 + components.stream().mapToLong(c -> c.basis().size()).sum());
  }

  /** As {@link #inputs}, but dates must be dates again, and numbers numbers. */
  public Inputs checkedInputs(Table table) {
    return checkedInputs(Fields.of(table));
  }

  /** The same, for a table or a single row. */
  public Inputs checkedInputs(Fields rows) {
    for (Component term : components) {
      continuousColumns(term).forEach(name -> requireKindOfTraining(rows, name));
    }
    return inputs(rows);
  }

  public Inputs inputs(Table table) {
    return inputs(Fields.of(table));
  }

  private Inputs inputs(Fields rows) {
    List<double[][]> byTerm = new ArrayList<>();
    components.forEach(term -> byTerm.add(term.basis().inputs(rows)));
    return new Inputs(byTerm, rows.count());
  }

  /** For the rows that the model learned from, in their order. Trees score them out of fold. */
  public Inputs trainingInputs(Table table) {
    return new Inputs(
        components.stream().map(c -> c.basis().trainingInputs(table)).toList(), table.rowCount());
  }

  public List<Design> designs(Inputs inputs) {
    return components.stream()
        .map(c -> c.basis().design(inputs.byTerm().get(c.number() - 1)))
        .toList();
  }

  public List<String> warnings() {
    return components.stream().flatMap(c -> c.basis().warnings().stream()).distinct().toList();
  }

  /** The same models under constant weights. */
  public WeightModel withoutTerms() {
    return new WeightModel(models, coding, Formula.of(), List.of(), List.of());
  }

  /** The rows with a level that some term did not see in training. */
  public BitSet unseenRows(Inputs inputs) {
    BitSet unseen = new BitSet();
    for (Component term : components) {
      double[][] own = inputs.byTerm().get(term.number() - 1);
      IntStream rows = IntStream.range(0, inputs.count());
      if (term.cells().isPresent()) {
        rows.filter(row -> own[0][row] == Design.Indexed.UNSEEN).forEach(unseen::set);
      } else if (term.basis() instanceof TreeBasis trees) {
        rows.filter(row -> trees.isUnseen(own, row)).forEach(unseen::set);
      }
    }
    return unseen;
  }

  /** A spreadsheet's day numbers would otherwise pass for dates 70 years on. */
  private void requireKindOfTraining(Fields rows, String name) {
    boolean wasDate = dateColumns.contains(name);
    if (rows.kind(name) == (wasDate ? Column.Kind.NUMBER : Column.Kind.DATE)
        && Gaps.known(rows.numbers(Input.of(name))).length > 0) {
      throw rows.column(name)
          .error(
              0,
              wasDate
                  ? "this column held dates in training, but holds numbers. Write them as 2016-03-04."
                  : "this column held numbers in training, but holds dates. Write them as then.");
    }
  }

  private static Coding coding(Formula formula, Coding asked) {
    return formula.intercept().isSymmetric() ? Coding.SYMMETRIC : asked;
  }

  private static int logits(Coding coding, List<String> models) {
    return coding == Coding.SYMMETRIC ? models.size() : models.size() - 1;
  }

  private static List<String> continuousColumns(Component term) {
    if (term.basis() instanceof TreeBasis trees) {
      return trees.continuousColumns();
    }
    List<String> columns = new ArrayList<>();
    term.term().inputs().forEach(input -> columns.add(input.column()));
    return columns;
  }
}
