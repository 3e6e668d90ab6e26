import io.hierstack.draws.Draws;
import io.hierstack.draws.StanCsv;
import io.hierstack.loo.Loo;
import java.nio.file.Path;
import java.util.Arrays;

/** Prints the median time of PSIS-LOO on draws in memory, once the JIT compiler has settled. */
final class PsisTiming {
  private PsisTiming() {}

  public static void main(String[] files) {
    Draws draws = StanCsv.read(Arrays.stream(files).map(Path::of).toList(), "log_lik");
    double[] seconds = new double[20];
    double elpd = 0;
    for (int run = 0; run < seconds.length; run++) {
      long start = System.nanoTime();
      elpd = Loo.psis(draws, "log_lik").elpd();
      seconds[run] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds, 9, 20);
    System.out.println("{\"seconds\": " + seconds[14] + ", \"elpd\": " + elpd + "}");
  }
}
