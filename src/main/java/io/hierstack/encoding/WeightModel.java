package io.hierstack.encoding;

import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.Input;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  public static WeightModel learn(
      List<String> models, Coding coding, Formula formula, Table training) {
    List<String> dates =
        continuousColumns(formula).filter(name -> isDate(training.column(name))).toList();
    return new WeightModel(models, coding, formula, Components.learn(formula, training), dates);
  }

  /** The number of models that have a logit; the one left over, if any, is fixed at zero. */
  public int logits() {
    return coding == Coding.SYMMETRIC ? models.size() : models.size() - 1;
  }

  public long coefficientCount() {
    return logits() * (1 + components.stream().mapToLong(c -> c.basis().size()).sum());
  }

  /** As {@link #inputs}, but dates must be dates again, and numbers numbers. */
  public Inputs checkedInputs(Table table) {
    continuousColumns(formula).map(table::column).forEach(this::requireKindOfTraining);
    return inputs(table);
  }

  public Inputs inputs(Table table) {
    return new Inputs(
        components.stream().map(c -> c.basis().inputs(table)).toList(), table.rowCount());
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

  /** The rows with a level that some cells term does not have. */
  public BitSet unseenRows(Inputs inputs) {
    BitSet unseen = new BitSet();
    for (Component term : components) {
      if (term.cells().isPresent()) {
        int[] index = term.cells().get().design(inputs.byTerm().get(term.number() - 1)).index();
        IntStream.range(0, index.length)
            .filter(row -> index[row] == Design.Indexed.UNSEEN)
            .forEach(unseen::set);
      }
    }
    return unseen;
  }

  /** A spreadsheet's day numbers would otherwise pass for dates 70 years on. */
  private void requireKindOfTraining(Column column) {
    boolean wasDate = dateColumns.contains(column.name());
    if (column.kind() != Column.Kind.TEXT
        && isDate(column) != wasDate
        && column.numbers().length > 0) {
      throw column.error(
          0,
          wasDate
              ? "this column held dates in training, but holds numbers. Write them as 2016-03-04."
              : "this column held numbers in training, but holds dates. Write them as then.");
    }
  }

  private static boolean isDate(Column column) {
    return column.kind() == Column.Kind.DATE;
  }

  private static Stream<String> continuousColumns(Formula formula) {
    return formula.terms().stream()
        .flatMap(term -> term.inputs().stream())
        .map(Input::column)
        .distinct();
  }
}
