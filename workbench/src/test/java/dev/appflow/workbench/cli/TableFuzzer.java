package dev.appflow.workbench.cli;

import dev.appflow.workbench.fuzz.Fuzzing;
import java.math.BigDecimal;

/**
 * The table of options that solve reads, through to its answer, and that of the costs of classes.
 */
public final class TableFuzzer {
  private static final BigDecimal BUDGET = new BigDecimal("100000000.5");
  private static final long WORK_LIMIT = 10_000;

  private TableFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(
        data,
        file -> new DecimalKnapsack(KnapsackFile.read(file, null, null)).solve(BUDGET, WORK_LIMIT));
    Fuzzing.read(data, file -> ClassesCostFile.read(file, note -> {}));
  }
}
