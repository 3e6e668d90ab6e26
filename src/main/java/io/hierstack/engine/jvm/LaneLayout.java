package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.Design;
import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The training rows arranged for vector loops, which cannot look coefficients up by index. So rows
 * are grouped into runs that share the cells of as many terms as leave the runs long. Any other
 * indexed term becomes columns of zeros and ones if it is small, and is looked up row by row if
 * not.
 */
final class LaneLayout {
  /** How a term enters the logits. */
  enum Role {
    RUNS,
    COLUMNS,
    LOOKUP
  }

  private static final int SHORTEST_MEAN_RUN = 48;
  private static final int MOST_CELLS_AS_COLUMNS = 16;

  final Problem problem;
  final Role[] roles;
  final List<LaneBlock> blocks;

  LaneLayout(Problem problem, int lanes) {
    this.problem = problem;
    int[] rows =
        IntStream.range(0, problem.inputs().count())
            .filter(row -> problem.rowWeights()[row] > 0)
            .toArray();
    List<Design> shapes = problem.model().designs(problem.inputs().select(new int[] {0}));
    List<double[]> keys = new ArrayList<>();
    roles = new Role[shapes.size()];
    for (int t = 0; t < roles.length; t++) {
      Component term = problem.model().components().get(t);
      roles[t] =
          shapes
              .get(t)
              .match(
                  indexed -> role(term, rows, keys), dense -> Role.COLUMNS, shared -> Role.COLUMNS);
    }
    List<List<int[]>> packed = pack(Grouping.of(keys, rows.length).members(), rows, lanes);
    blocks = Parallel.map(packed.size(), b -> new LaneBlock(problem, roles, packed.get(b), lanes));
  }

  /** The terms that have this role. */
  int[] terms(Role role) {
    return IntStream.range(0, roles.length).filter(t -> roles[t] == role).toArray();
  }

  /** An indexed term's role. If that is to share runs, its index joins their keys. */
  private Role role(Component term, int[] rows, List<double[]> keys) {
    Design design = term.basis().design(problem.inputs().byTerm().get(term.number() - 1));
    int[] index = ((Design.Indexed) design).index();
    keys.add(IntStream.of(rows).mapToDouble(row -> index[row]).toArray());
    if (Grouping.of(keys, rows.length).groupCount() <= rows.length / SHORTEST_MEAN_RUN) {
      return Role.RUNS;
    }
    keys.remove(keys.size() - 1);
    return term.basis().size() <= MOST_CELLS_AS_COLUMNS ? Role.COLUMNS : Role.LOOKUP;
  }

  /** Deals the groups' rows into blocks of runs. Each run takes up whole vectors. */
  private static List<List<int[]>> pack(int[][] groups, int[] rows, int lanes) {
    List<List<int[]>> blocks = new ArrayList<>();
    int free = 0;
    for (int[] group : groups) {
      int from = 0;
      while (from < group.length) {
        if (free == 0) {
          blocks.add(new ArrayList<>());
          free = RowBlock.MOST_ROWS;
        }
        int count = Math.min(free, group.length - from);
        int[] run = Arrays.stream(group, from, from + count).map(i -> rows[i]).toArray();
        blocks.get(blocks.size() - 1).add(run);
        free = (free - count) / lanes * lanes;
        from += count;
      }
    }
    return blocks;
  }
}
