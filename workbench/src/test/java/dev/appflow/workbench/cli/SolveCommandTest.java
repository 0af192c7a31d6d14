package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
  private static final String HEADER = "group,option,weight,cost\n";

  @TempDir Path directory;

  @Test
  void solvesTheExampleInItsHelp() throws IOException {
    String help = Run.appflow("solve", "--help").out();
    List<String> example = help.lines().filter(line -> line.matches("  \\w+,.*")).toList();

    Run run = solve(String.join("\n", example), "--budget", "100MB");

    assertThat(help).contains("./appflow solve options.csv --budget 100MB");
    assertThat(run.err()).isEmpty();
    assertThat(run.out().lines())
        .containsExactly(
            "group   option       weight  cost",
            "maps    hot pages  40000000   350",
            "camera  nothing           0   700",
            "",
            "Least cost 1050, with a weight of 40000000 in a budget of 100000000.");
  }

  @Test
  void addsDecimalsExactly() throws IOException {
    Run run =
        solve(
            HEADER + "a,off,0,9\nb,off,0,9\na,on,0.1,0.1\nb,on,0.2,-0.4\n",
            "--budget=0.3",
            "--format=json");

    assertThat(run.json())
        .isEqualTo(
            JsonParser.parseString(
                "{cost: -0.3, weight: 0.3, budget: 0.3, optimal: true, gap: 0,"
                    + " choice: {a: 'on', b: 'on'}}"));
  }

  @Test
  void readsASpreadsheetsExport() throws IOException {
    String text =
        "Préchargement\r\n\r\nCOST;Weight;Option;Group\r\n1.200,5;0;rien;Météo\r\n0,25;1.024;tout;Météo\r\n1.200,75;1.024;;Total\r\n";
    Path file = Files.writeString(directory.resolve("options.csv"), text, UTF_16);

    Run run = Run.appflow("solve", file.toString(), "--budget=1KiB", "--format=json");

    assertThat(run.json())
        .isEqualTo(
            JsonParser.parseString(
                "{cost: 0.25, weight: 1024, budget: 1024, optimal: true, gap: 0,"
                    + " choice: {'Météo': 'tout'}}"));
    assertThat(run.err()).contains("text above the header", "at line 6 (total)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100MB|100000000",
        "100 mib|104857600",
        "1.5GB|1500000000",
        "2kB|2000",
        "7B|7",
        "1,5|1.5",
        "1,000,000|1000000",
        "1_000|1000",
        "1.250|1.25",
        "1e30|1e30",
        "0|0"
      })
  void readsBudgets(String budget, BigDecimal expected) throws IOException {
    Run run = solve(HEADER + "a,x,0,1\n", "--budget", budget, "--format=json");

    assertThat(run.json().get("budget").getAsBigDecimal()).isEqualByComparingTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.234|0.5|1.234",
        "1.234|0,5|1234",
        "1,234|0.5|1234",
        "1,234|0,5|1.234",
        "1 234,5|1|1234.5",
        "0,125|1|0.125"
      })
  void theWholeFileDecidesTheDecimalMark(String weight, String cost, BigDecimal expected)
      throws IOException {
    Run run =
        solve(
            "group;option;weight;cost\na;x;" + weight + ";" + cost,
            "--budget=9999",
            "--format=json");

    assertThat(run.json().get("weight").getAsBigDecimal()).isEqualByComparingTo(expected);
  }

  @Test
  void asksWhenNothingDecidesTheDecimalMark() throws IOException {
    String text = "group;option;weight;cost\na;x;1.234;1\n";

    assertRefused(solve(text, "--budget=9999"), ":2: '1.234' could be 1.234 or 1234");
    assertThat(solve(text, "--budget=9999", "--decimal-mark=point").out())
        .contains("weight of 1.234 ");
    assertThat(solve(text, "--budget=9.999", "--decimal-mark=comma").out())
        .contains("weight of 1234 in a budget of 9999.");
    assertRefused(
        solve(HEADER + "a,x,0.5,1\n", "--budget=9", "--decimal-mark=comma"), "'0.5' does not fit");
  }

  @Test
  void saysWhatItAssumed() throws IOException {
    Run run =
        solve("group,option,weight,cost,size\nmaps,x,1.234,1,7\nMaps,y,1,1,7\n", "--budget=9");

    assertThat(run.out()).contains("weight of 2.234 ");
    assertThat(run.err())
        .contains("'1.234' is read as a decimal point", "two groups", "from 'weight', not 'size'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a,x,3,1/a,y,2,5/b,x,4.5,0   | 6.49  | the lightest options need --budget 6.5
          a,x,1.234,0.5               | 1     | need --budget 1.2340
          a,x,0,1                     | -1    | nothing fits a budget of -1
          a,x,1,1/b,x,1,1/a,x,2,2     | 9     | :4: group 'a' already has the option 'x', on line 2
          a,x,-1,1                    | 9     | :2: the weight '-1' is negative
          a,x,1,NaN                   | 9     | :2: the cost 'NaN' is not a number
          a,x,1,                      | 9     | has no cost
          a,x,"1,234",1               | 9999  | could be 1234 or 1.234
          a,x,1.5,1/a,y,"2,5",1       | 9     | :3: '2,5' has another decimal mark than '1.5'
          a,x,1,1e19                  | 9     | :2: the cost 10000000000000000000 overflows
          a,x,1,1e9/a,y,1,1e-12       | 9     | at the 12 decimal places of line 3
          a,x,1,9e18/b,x,1,9e18       | 9     | the totals overflow
          a,x,9e18,1/b,x,9e18,1       | 1e20  | the totals overflow
          a,x,0,1/a,y,9e18,0/b,x,5e18,1 | 2e19  | the totals overflow
          a,x,0,1                     | lots  | --budget 'lots' is not a number
          a,x,0,1                     | 1,000 | --budget '1,000' could be 1000 or 1
          a,x,0,"1,5"                 | 1.000 | --budget '1.000' could be 1 or 1000
          /                           | 9     | has no options
          """)
  void refusesBadInput(String rows, String budget, String message) throws IOException {
    assertRefused(solve(HEADER + rows.replace('/', '\n'), "--budget=" + budget), message);
  }

  @Test
  void answersAHardInstanceWithItsGap() throws IOException {
    // A subset sum of large, distinct weights: no bound tells its partial solutions apart.
    Random random = new Random(1);
    StringBuilder text = new StringBuilder(HEADER);
    for (int group = 0; group < 60; group++) {
      long weight = 2 * random.nextLong(1L << 40, 1L << 41);
      text.append(group + ",out,0," + weight + "\n" + group + ",in," + weight + ",0\n");
    }

    long budget = (90L << 40) + 1;

    Run run = solve(text.toString(), "--budget=" + budget, "--format=json");

    JsonObject json = run.json();
    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("not proven", "round the weights").doesNotContain("--work");
    assertThat(json.get("optimal").getAsBoolean()).isFalse();
    // Each unit of weight saves one of cost, and even weights cannot use the budget's last unit.
    assertThat(json.get("gap").getAsLong())
        .isEqualTo(budget - 1 - json.get("weight").getAsLong())
        .isBetween(1L, budget / 1_000_000);
  }

  @Test
  void stopsAtTheWorkLimitWithAGapInTheUnitOfTheCosts() throws IOException {
    String text = HEADER + "a,off,0,0\na,on,6,-0.66\nb,off,0,0\nb,on,7,-0.7\n";

    Run stopped = solve(text, "--budget=7", "--work-limit=0");
    Run finished = solve(text, "--budget=7", "--work-limit=100");

    assertThat(stopped.out().lines())
        .endsWith(
            "Cost -0.66, with a weight of 6 in a budget of 7.",
            "Not proven the least: another choice may cost up to 0.1 less.");
    assertThat(stopped.err()).contains("raise --work-limit");
    assertThat(finished.out()).contains("Least cost -0.7,").doesNotContain("proven");
    assertThat(finished.err()).isEmpty();
    assertRefused(solve(text, "--budget=7", "--work-limit=-1"), "--work-limit is -1");
    assertRefused(solve(text, "--budget=7", "--work-limit=lots"), "--work-limit");
  }

  @Test
  void keepsNamesAsText() throws IOException {
    String text = HEADER + "\"<b>\"\"a\",x\u001b[31m,1,1\n";

    assertThat(solve(text, "--budget=1").out()).contains("x\\u001b[31m").doesNotContain("\u001b");
    JsonObject choice = solve(text, "--budget=1", "--format=json").json().getAsJsonObject("choice");
    assertThat(choice.get("<b>\"a").getAsString()).isEqualTo("x\u001b[31m");
  }

  @Test
  void agreesWithTryingEveryChoice() throws IOException {
    record Hundredths(int weight, int cost) {}
    Random random = new Random(2);
    for (int trial = 0; trial < 40; trial++) {
      StringBuilder text = new StringBuilder(HEADER);
      List<List<Hundredths>> groups = new ArrayList<>();
      for (int group = 0; group < 4; group++) {
        groups.add(new ArrayList<>());
        for (int option = 0; option < 3; option++) {
          Hundredths item = new Hundredths(option * random.nextInt(300), random.nextInt(-500, 500));
          groups.get(group).add(item);
          text.append(
              group
                  + ","
                  + option
                  + ","
                  + BigDecimal.valueOf(item.weight, 2)
                  + ","
                  + BigDecimal.valueOf(item.cost, 2)
                  + "\n");
        }
      }
      int budgetThousandths = random.nextInt(8000);
      int least =
          Lists.cartesianProduct(groups).stream()
              .filter(
                  all -> 10 * all.stream().mapToInt(Hundredths::weight).sum() <= budgetThousandths)
              .mapToInt(all -> all.stream().mapToInt(Hundredths::cost).sum())
              .min()
              .orElseThrow();

      Run run =
          solve(
              text.toString(),
              "--budget=" + BigDecimal.valueOf(budgetThousandths, 3),
              "--format=json");

      assertThat(run.json().get("cost").getAsBigDecimal())
          .isEqualByComparingTo(BigDecimal.valueOf(least, 2));
    }
  }

  private Run solve(String text, String... flags) throws IOException {
    Path file = Files.writeString(directory.resolve("options.csv"), text);
    return Run.appflow(
        ObjectArrays.concat(new String[] {"solve", file.toString()}, flags, String.class));
  }

  private static void assertRefused(Run run, String message) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(message);
  }
}
