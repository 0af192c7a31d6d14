package dev.appflow.workbench.cli;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.report.Html;
import dev.appflow.workbench.report.Page;
import dev.appflow.workbench.report.Table;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --report} and {@code --csv} flags. */
final class ReportOptions {
  @Option(
      names = "--report",
      paramLabel = "OUT.html",
      description = "Writes the result as one page, with charts, that works offline.")
  private @Nullable String reportFile;

  @Option(names = "--csv", paramLabel = "OUT.csv", description = "Writes the per-app table.")
  private @Nullable String csvFile;

  boolean isAsked() {
    return reportFile != null || csvFile != null;
  }

  /**
   * Opens the files before the work, so that a bad name fails at once.
   *
   * @param inputs as for {@link OutputFile#open}
   */
  Outputs open(@Nullable String... inputs) {
    OutputFile report = OutputFile.openIfGiven("--report", reportFile, inputs);
    OutputFile csv = null;
    try {
      csv = OutputFile.openIfGiven("--csv", csvFile, inputs);
      OutputFile.checkDistinct(report, csv);
      return new Outputs(report, csv);
    } catch (InputException e) {
      new Outputs(report, csv).close();
      throw e;
    }
  }

  /** The files asked for. Closing discards any that has not been written. */
  record Outputs(@Nullable OutputFile report, @Nullable OutputFile csv) implements AutoCloseable {
    /** Asks each supplier only if its file is wanted. */
    void write(Supplier<Page> page, Supplier<Table> perApp) {
      if (report != null) {
        report.write(Html.of(page.get()));
        report.commit();
      }
      if (csv != null) {
        csv.write(perApp.get().toCsv());
        csv.commit();
      }
    }

    @Override
    public void close() {
      try (report) {
        if (csv != null) {
          csv.close();
        }
      }
    }
  }
}
