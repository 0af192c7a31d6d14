package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.workbench.classes.AospRule;
import dev.appflow.workbench.classes.AppFile;
import dev.appflow.workbench.classes.BootClassPath;
import dev.appflow.workbench.classes.Catalog;
import dev.appflow.workbench.classes.ClassCosts;
import dev.appflow.workbench.classes.ClassNames;
import dev.appflow.workbench.classes.ClassPlan;
import dev.appflow.workbench.classes.ClassPlanner;
import dev.appflow.workbench.classes.PlainList;
import dev.appflow.workbench.classes.StartupLoads;
import dev.appflow.workbench.input.InputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "classes",
    description = "Chooses the classes that Zygote preloads, and compares them with AOSP's rule.",
    footer = {
      "",
      "Example:",
      "  ./appflow classes maps.txt com.example.mail=mail.log --weight maps=3 \\",
      "      --budget 8MB --denylist preloaded-classes-denylist -o preloaded-classes"
    })
final class ClassesCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Parameters(
      arity = "1..*",
      paramLabel = "[APP=]FILE",
      description =
          "The classes that an app loads as it starts: an ART profile as text, a JVM's"
              + " -Xlog:class+load, or a plain list. - is standard input.")
  private List<String> arguments = new ArrayList<>();

  @Option(
      names = "--budget",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      defaultValue = "20MB",
      description = "The memory for the whole list, with what it keeps. Default: ${DEFAULT-VALUE}.")
  private long budgetBytes;

  @Option(
      names = "--existing",
      paramLabel = "FILE",
      description = "The present preloaded-classes. Its entries are kept, save denied ones.")
  private @Nullable String existingFile;

  @Option(
      names = "--replan",
      description = "Keeps an existing entry only if it earns its place like any other class.")
  private boolean replan;

  @Option(
      names = "--denylist",
      paramLabel = "FILE",
      description = "Classes that must not be preloaded. Repeatable.")
  private List<String> denylistFiles = new ArrayList<>();

  @Option(
      names = "--costs",
      paramLabel = "CSV",
      description = "A table of class, bytes and load_us. Default: assumed figures.")
  private @Nullable String costsFile;

  @Option(
      names = "--boot-classes",
      paramLabel = "FILE",
      description =
          "Every class on the boot class path. Default: as a JVM's log says, else by package.")
  private @Nullable String bootClassesFile;

  @Option(
      names = "--boot-package",
      paramLabel = "PACKAGE",
      description = "A vendor's package that is on the boot class path too. Repeatable.")
  private List<String> bootPackages = new ArrayList<>();

  @Option(
      names = "--aosp-threshold",
      paramLabel = "PERCENT",
      description = "profman's --preloaded-class-threshold. Default: ${DEFAULT-VALUE}.")
  private int thresholdPercent = AospRule.DEFAULT_PERCENT;

  @Option(
      names = "--aosp-special-package",
      paramLabel = "APP=PERCENT",
      description = "profman's --special-package: a threshold for what the app uses. Repeatable.")
  private Map<String, Integer> specialPackages = new LinkedHashMap<>();

  @Mixin private ClassesOutputs outputs = new ClassesOutputs();
  @Mixin private FormatOption format = new FormatOption();
  @Mixin private WeightOptions weights = new WeightOptions();

  @Override
  public void run() {
    if (replan && existingFile == null) {
      throw new InputException("--replan needs --existing, the list to plan again");
    }
    List<AppFile> files = arguments.stream().map(AppFile::parse).toList();
    ClassesResult result = outputs.write(inputs(files), () -> plan(files));
    noteSurprises(result.catalog(), result.plan());
    PrintWriter out = command.commandLine().getOut();
    if (format.isJson()) {
      Terminal.printJson(out, new ClassesJson(result).toJson());
    } else {
      new ClassesTables(result, out).print();
    }
  }

  private ClassesResult plan(List<AppFile> files) {
    StartupLoads loads = StartupLoads.read(files, this::note);
    AospRule rule = rule(loads.apps());
    PlainList existing = existingFile == null ? PlainList.EMPTY : PlainList.read(existingFile);
    Set<String> denied = denied(existing);
    Catalog catalog =
        new Catalog(
            loads,
            weights.read(loads.apps(), command.commandLine().getErr()),
            bootClassPath(existing),
            costsFile == null ? ClassCosts.NONE : ClassesCostFile.read(costsFile, this::note));
    ClassPlan plan =
        new ClassPlanner(catalog, replan ? Set.of() : existing.names(), denied)
            .plan(budgetBytes, rule);
    return new ClassesResult(
        catalog,
        plan,
        rule,
        existingFile == null ? null : ClassesResult.Existing.of(existing.names(), denied, plan),
        existing.comments(),
        weights.areEqual());
  }

  private String[] inputs(List<AppFile> files) {
    List<@Nullable String> named = new ArrayList<>(denylistFiles);
    named.addAll(Arrays.asList(existingFile, costsFile, bootClassesFile, weights.history()));
    files.forEach(file -> named.add(file.file()));
    if (Collections.frequency(named, "-") > 1) {
      throw new InputException("standard input is named twice; give - for one file only");
    }
    return named.stream().filter(Objects::nonNull).toArray(String[]::new);
  }

  private AospRule rule(List<String> apps) {
    checkPercent("--aosp-threshold", thresholdPercent);
    specialPackages.forEach(
        (app, percent) -> {
          checkPercent("--aosp-special-package", percent);
          if (!apps.contains(app)) {
            throw new InputException(
                "--aosp-special-package: no list is of " + quote(app) + "; check its name");
          }
        });
    return new AospRule(thresholdPercent, specialPackages);
  }

  private static void checkPercent(String flag, int percent) {
    if (percent < 0 || percent > 100) {
      throw new InputException(flag + ": " + percent + " is not a percentage from 0 to 100");
    }
  }

  private Set<String> denied(PlainList existing) {
    Set<String> denied = new HashSet<>(existing.commentedOut());
    if (!denied.isEmpty()) {
      note(
          "%s: %s commented out, and so denied"
              .formatted(existingFile, TextTable.count(denied.size(), "class is", "classes are")));
    }
    for (String file : denylistFiles) {
      Set<String> names = PlainList.read(file).names();
      if (names.isEmpty()) {
        note(file + ": denies no class; check that it is the right file");
      }
      denied.addAll(names);
    }
    return denied;
  }

  private BootClassPath bootClassPath(PlainList existing) {
    Set<String> complete = Set.of();
    if (bootClassesFile != null) {
      complete = PlainList.read(bootClassesFile).names();
      if (complete.isEmpty()) {
        throw new InputException(bootClassesFile + ": holds no class; give one a line");
      }
    }
    return new BootClassPath(
        complete, existing.names(), bootPackages.stream().map(ClassesCommand::packageOf).toList());
  }

  private static String packageOf(String text) {
    return ClassNames.parse(text.strip().replaceFirst("[./]\\**$", ""))
        .orElseThrow(
            () ->
                new InputException(
                    "--boot-package: " + quote(text) + " is not like com.vendor.os"));
  }

  private void noteSurprises(Catalog catalog, ClassPlan plan) {
    long bytes = catalog.bytes(plan.planned());
    if (bytes > budgetBytes) {
      note(
          "the kept entries take %s, over the budget of %s, so none is added but their supertypes; raise --budget, or give --replan"
              .formatted(PlanFigures.exactSize(bytes), PlanFigures.exactSize(budgetBytes)));
    } else if (budgetBytes > 0 && budgetBytes < 1000 && plan.planned().isEmpty()) {
      note("--budget is in bytes; for megabytes, write " + budgetBytes + "MB");
    }
    if (catalog.bootClasses().isEmpty()) {
      note(
          "no class is on the boot class path; an app's own profile names only its APK's classes."
              + " docs/classes.md says how to record the platform's");
    }
    if (denylistFiles.isEmpty() && outputs.areForZygote()) {
      note("no --denylist: some classes break Zygote, so give config/preloaded-classes-denylist");
    }
  }

  private void note(String message) {
    Terminal.note(command.commandLine().getErr(), message);
  }
}
