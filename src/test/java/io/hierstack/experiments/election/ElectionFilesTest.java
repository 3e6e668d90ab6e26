package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files here have the real ones' layout and invented figures. */
class ElectionFilesTest {
  private static final String POLL_COLUMNS =
      "state,pollster,start.date,end.date,number.of.observations,population,mode,clinton,trump\n";

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    write("2012.csv", "state,obama,total_count\rOH,50,300\rAK,40,100\rNY,60,600");
    write(
        "acs_2013_variables.csv",
        """
        state,white_pct,black_pct,hisp_other_pct,college_pct,wwc_pct,median_age
        AK,0.6,0.1,0.3,0.2,0.3,30
        NY,0.5,0.3,0.2,0.4,0.2,35
        OH,0.8,0.15,0.05,0.3,0.5,40
        """);
    write("urbanicity_index.csv", "state,average_log_pop_within_5_miles\nNY,12\nOH,10\nAK,8\n");
    write("white_evangel_pct.csv", "state,pct_white_evangel\nOH,0.3\nAK,0.2\nNY,0.1\n");
    write(
        "state_priors_08_12_16.csv",
        """
        state,pred,date
        OH,0.5,2012-11-06
        AK,0.25,2012-11-06
        NY,0.75,2012-11-06
        AK,0.5,2016-06-11
        NY,0.5,2016-06-11
        OH,0.5,2016-06-11
        """);
    write("GSPC_2016.csv", "Date,Close\n2016-01-04,100\n2016-02-22,110\n2016-02-24,50\n");
    write(
        "all_polls.csv",
        POLL_COLUMNS
            + """
            OH,Fox News,2016-03-01,2016-03-04,1000,Registered Voters,Live Phone,40,40
            OH,FOX,2016-03-02,2016-03-02,800,Likely Voters,IVR/Live Phone,50,45
            OH,FOX,2016-03-01,2016-03-04,800,Likely Voters,IVR/Live Phone,45,40
            --,WashPost/Partner (D),2016-02-10,2016-02-12,500,Adults,Internet,44,42
            NY,Early,2016-01-31,2016-02-02,500,Adults,Internet,44,42
            NY,Subgroup,2016-03-01,2016-03-02,500,Likely Voters - Democrat,Internet,90,0
            NY,Unsized,2016-03-01,2016-03-02,NA,Adults,Internet,44,42
            """);
  }

  @Test
  void keepsOneWholeSampleForEachPollInOrderOfEndDate() {
    Election election = ElectionFiles.read(folder);

    assertThat(election.states().names()).isEqualTo(List.of("AK", "NY", "OH"));
    assertThat(election.states().loadings().get2DData()[3]).containsExactly(0.1, 0.6, 0.3);
    assertThat(election.polls())
        .containsExactly(
            new Poll(3, "Washington Post", "online", "Adults", day(2, 10), day(2, 12), 220, 430),
            new Poll(2, "FOX", "live phone", "Likely Voters", day(3, 1), day(3, 4), 360, 680));
    assertThat(election.polls()).extracting(Poll::followsNonResponse).containsExactly(false, true);
  }

  @Test
  void usesOnlyTheFundamentalsAndPricesKnownAtTheTime() {
    Election election = ElectionFiles.read(folder);

    assertThat(election.fundamentals().asOf(day(6, 10)))
        .containsExactly(new double[] {-Math.log(3), Math.log(3), 0}, within(1e-12));
    assertThat(election.fundamentals().asOf(day(6, 11))).containsOnly(0);
    assertThat(election.marketRise(election.polls().get(1)))
        .isCloseTo(Math.log(1.1) / 0.05, within(1e-12));
    assertThat(election.forecastDates()).hasSize(38).startsWith(day(2, 19)).endsWith(day(11, 4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          XX,A,2016-03-01,2016-03-02,500,Adults,Mail,44,42 | is no state
          OH,A,2016-03-03,2016-03-02,500,Adults,Mail,44,42 | ends before it starts
          OH,A,2016-03-01,2016-03-02,500,Adults,Mail,44,0  | at least one respondent
          OH,A,2016-03-01,soon,500,Adults,Mail,44,42       | is not like 2016-11-08
          OH,A,2015-03-01,2015-03-02,500,Adults,Mail,44,42 | has no poll between
          """)
  void refusesBadPolls(String row, String problem) throws IOException {
    write("all_polls.csv", POLL_COLUMNS + row);

    assertThatThrownBy(() -> ElectionFiles.read(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("all_polls.csv", problem);
  }

  @Test
  void namesAMissingState() throws IOException {
    write("white_evangel_pct.csv", "state,pct_white_evangel\nOH,0.3\nAK,0.2\n");

    assertThatThrownBy(() -> ElectionFiles.read(folder))
        .hasMessageContaining("white_evangel_pct.csv lacks a row for NY");
  }

  @Test
  void namesAMissingFileAndWhereToGetIt() throws IOException {
    Files.delete(folder.resolve("GSPC_2016.csv"));

    assertThatThrownBy(() -> ElectionFiles.read(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("lacks GSPC_2016.csv", "hierarchical-stacking-code");
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private static LocalDate day(int month, int day) {
    return LocalDate.of(2016, month, day);
  }
}
