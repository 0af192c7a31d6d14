package dev.appflow.workbench.cli;

import dev.appflow.workbench.classes.Catalog;
import dev.appflow.workbench.classes.ClassPlan;
import dev.appflow.workbench.classes.ListSyntax;
import dev.appflow.workbench.classes.PlainList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that {@code classes} writes. */
final class ClassesOutputs {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Writes the planned list.")
  private @Nullable String plannedFile;

  @Option(
      names = "--aosp-output",
      paramLabel = "FILE",
      description = "Writes the list of AOSP's rule, cut to the budget.")
  private @Nullable String aospFile;

  @Option(
      names = "--app-output",
      paramLabel = "FILE",
      description = "Writes each app's own classes, which Zygote cannot load, and their gain.")
  private @Nullable String appFile;

  @Option(
      names = "--syntax",
      paramLabel = "zygote|cds",
      description =
          "Of those files: for preloaded-classes, or for the JVM's -XX:SharedClassListFile."
              + " Default: zygote.")
  private ListSyntax syntax = ListSyntax.ZYGOTE;

  boolean areForZygote() {
    return plannedFile != null && syntax == ListSyntax.ZYGOTE;
  }

  /**
   * Opens the files, and so refuses a wrong one before any work. Then writes the result to them,
   * with the comments of the existing list, which may say why a class is not in it.
   */
  ClassesResult write(String[] inputs, Supplier<ClassesResult> work) {
    try (OutputFile planned = OutputFile.openIfGiven("-o", plannedFile, inputs);
        OutputFile aosp = OutputFile.openIfGiven("--aosp-output", aospFile, inputs);
        OutputFile apps = OutputFile.openIfGiven("--app-output", appFile, inputs)) {
      OutputFile.checkDistinct(planned, aosp, apps);
      if (plannedFile != null) {
        OutputFile.present(plannedFile, "a list of classes", PlainList::read);
      }
      ClassesResult result = work.get();
      ClassPlan plan = result.plan();
      List<String> comments = result.comments();
      String budget = " for a budget of " + PlanFigures.exactSize(plan.budgetBytes());
      write(planned, () -> syntax.write("planned" + budget, comments, plan.planned()));
      write(aosp, () -> syntax.write("AOSP's rule" + budget, comments, plan.aosp()));
      write(apps, () -> ownClasses(result.catalog()));
      Stream.of(planned, aosp, apps).filter(Objects::nonNull).forEach(OutputFile::commit);
      return result;
    }
  }

  private static void write(@Nullable OutputFile file, Supplier<String> text) {
    if (file != null) {
      file.write(text.get());
    }
  }

  private String ownClasses(Catalog catalog) {
    return catalog.apps().stream()
        .filter(app -> !app.ownClasses().isEmpty())
        .map(
            app ->
                syntax.write(
                    "%s: on the boot class path, these would take %s and save its launch %s (modelled)"
                        .formatted(
                            app.name(),
                            PlanFigures.size(catalog.bytes(app.ownClasses())),
                            PlanFigures.time(catalog.loadMicros(app.ownClasses()))),
                    List.of(),
                    app.ownClasses()))
        .collect(Collectors.joining());
  }
}
