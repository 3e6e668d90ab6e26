package io.hierstack.draws;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same two draws of two observations, as R, Python and spreadsheets save them. */
class ResavedDrawsTest {
  private static final String CLEAN = "log_lik.1,log_lik.2\n-1.5,-2\n-0.25,-4\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "\ufefflog_lik.1,log_lik.2\r\n-1.5,-2\r\n-0.25,-4",
        "log_lik.1,log_lik.2\r-1.5,-2\r-0.25,-4\r",
        "\"\",\"log_lik[1]\",\"log_lik[2]\"\n\"1\",-1.5,-2\n\"2\",-0.25,-4\n",
        "\"\";\"log_lik[1,1]\";\"log_lik[1,2]\"\n\"1\";-1,5;-2\n\"2\";-2,5e-01;-4\n",
        "\"log_lik.1.\" \"log_lik.2.\"\n\"1\" -1.5 -2\n\"2\" -0.25 -4\n",
        "log_lik[2],note,log_lik[1],.chain,.iteration,.draw\n-4,\"a, \"\"b\"\"\",-0.25,1,2,2\n-2,c,-1.5,1,1,1\n",
        ",chain,draw,log_lik[0],log_lik[1]\n0,0,0,-1.5,-2\n1,0,1,-0.25,-4\n",
        "chain,draw,\"('log_lik[0]', 0)\",\"('log_lik[1]', 1)\"\n0,0,-1.5,-2\n0,1,-0.25,-4\n",
        "chain__,iter__,draw__,lp__,log_lik[1],log_lik[2]\n1.0,1,1,0,-1.5,-2\n1.0,2,2,0,-0.25,-4\n",
        "log_lik.1\tlog_lik.2\n\n\u22121.5\t\u22122\n\t\n-0,25\t-4\n",
        "Draws of model 1,,\n,,\nlog_lik.1,log_lik.2,\n-1.5,-2,\n-0.25,-4,\n,,\n",
        "sep=;\nlog_lik.1;log_lik.2\n-1,5;-2\n-0,25;-4\n",
        " log_lik.1 , log_lik.2\n -1.5 , -2\n\"-0,25\",\"-4\"\n",
        "# num_samples = 2,,\nlog_lik.1,log_lik.2\n\"# 1, 2\",\n-1.5,-2\n-0.25,-4\n",
        "V1,V2\n-1.5,-2\n-0.25,-4\n",
        "LOG_LIK.1,LOG_LIK.2\n-1.5,-2\n-0.25,-4\n",
        "Draws of the first model\nV1,V2\n-1.5,-2\n-0.25,-4\n",
        "Title\n# stan_version_major = 2\nlog_lik.1,log_lik.2\n-9,-9\n# Adaptation terminated\n-1.5,-2\n-0.25,-4\n",
        "X,V1,V2\n1,-1.5,-2\n2,-0.25,-4\n",
        "log_lik_10,log_lik_9\n-2,-1.5\n-4,-0.25\n",
        ",0,1\n0,-1.5,-2\n1,-0.25,-4\n",
        "mu,log_lik__0,log_lik__1\n7,-1.5,-2\n7,-0.25,-4\n",
        "log_lik[ash],log_lik[elm]\n-1.5,-2\n-0.25,-4\n",
        "tune,log_lik.1,log_lik.2\nTrue,-9,-9\nFalse,-1.5,-2\nFalse,-0.25,-4\n",
        ".chain,.iteration,.draw,i,log_lik\nNA,NA,1,2,-2\nNA,NA,2,2,-4\nNA,NA,2,1,-0.25\nNA,NA,1,1,-1.5\n",
        "i,.draw,.variable,.value\nNA,1,mu,7\n1,1,log_lik,-1.5\n1,2,log_lik,-0.25\n2,1,log_lik,-2\n2,2,log_lik,-4\n",
        "chain,draw,town,log_lik\n0,0,Oslo,-1.5\n0,0,Bern,-2\n0,1,Oslo,-0.25\n0,1,Bern,-4\n",
        "17,40\n-1.5,-2\n-0.25,-4\n",
        "chain,draw,0,1\n0,0,-1.5,-2\n0,1,-0.25,-4\n",
        "Ohio,Utah\n-1.5,-2\n-0.25,-4\n",
        "-1.5,-2\n-0.25,-4\n",
        "-1.500e+00  -2.000e+00\n-2.500e-01  -4.000e+00\n"
      })
  void readsTheSameValues(String text) throws IOException {
    assertClean(text.getBytes(UTF_8));
  }

  @Test
  void readsUtf16AndGzip() throws IOException {
    assertClean(CLEAN.getBytes(UTF_16));
    assertClean(CLEAN.getBytes(UTF_16LE));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    assertClean(packed.toByteArray());
  }

  @Test
  void aChainColumnSplitsAFile() throws IOException {
    Draws draws = read(".chain,log_lik.1\n1,-1\n2,-3\n1,-2\n2,-4\n".getBytes(UTF_8));
    assertThat(draws.byChain("log_lik.1")).isDeepEqualTo(new double[][] {{-1, -2}, {-3, -4}});
  }

  @Test
  void linesMayBeLongerThanTheReadBuffer() throws IOException {
    String row = "-1.25,".repeat(30_000) + "-7\r\n";
    Draws draws = read((row + row).getBytes(UTF_8));
    assertThat(draws.column("log_lik.30001")).containsExactly(-7, -7);
  }

  @Test
  void refusesWhatWouldBeMisread() {
    assertRefused("log_lik_test.1,log_lik_test.2\n-1,-2\n", "no variable 'log_lik'");
    assertRefused("log_lik_test1,log_lik_test2\n-1,-2\n", "no variable 'log_lik'");
    assertRefused("mu,log_lik_1\n-1,-2\n", "no variable 'log_lik'");
    assertRefused("lp__,mu\n-1,-2\n", "no variable 'log_lik'");
    assertRefused(
        ".chain,.draw,i,log_lik\n1,1,1,-1\n1,1,2,-2\n1,2,1,-3\n", "no row for 2 in draw 2");
    assertRefused(".draw,i,log_lik\n1,1,-1\n1,1,-2\n", "line 3: 1 already has a value");
    assertRefused("name,Mean,StdDev\nlog_lik[1],-1,0.1\n", "transposed, or a summary");
    assertRefused("1 -1.5\n2 -0.25\n3 -2\n", "CODA");
    assertRefused("log_lik.1,log_lik[1]\n-1,-2\n", "two columns named 'log_lik.1'");
    assertRefused("log_lik.1,log_lik.2\n-1,5,-2,5\n", "line 2 has 4 values");
    assertRefused("log_lik.1\tlog_lik.2\n-1,234\t-2.5\n", "thousands");
    assertRefused(CLEAN + "#N/A,-1\n", "'#N/A' is not a number");
    assertRefused("V1,V2\nnats,nats\n-1,-2\n", "line 2, column 'V1'");
    assertRefused(CLEAN + "-1.5\n", "line 4 has 1 value");
    assertRefused("log_lik.1,log_lik.2\n", "no draws");
  }

  private void assertClean(byte[] bytes) throws IOException {
    assertThat(read(bytes).variable("log_lik"))
        .isDeepEqualTo(new double[][] {{-1.5, -0.25}, {-2, -4}});
  }

  private void assertRefused(String text, String part) {
    assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(part);
  }

  private Draws read(byte[] bytes) throws IOException {
    return StanCsv.read(List.of(Files.write(folder.resolve("draws.csv"), bytes)), "log_lik");
  }
}
