package dev.appflow.workbench.cli;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.appflow.proto.Config;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.preload.Candidates;
import dev.appflow.workbench.preload.ChoiceSolver;
import dev.appflow.workbench.preload.Conflict;
import dev.appflow.workbench.preload.Constraints;
import dev.appflow.workbench.preload.Planning;
import dev.appflow.workbench.preload.PreloadFiles;
import dev.appflow.workbench.preload.Profiles;
import dev.appflow.workbench.proto.DeviceModel;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "plan",
    description =
        "Chooses what each app loads before a cold launch, and what it streams during one.",
    footer = {
      "",
      "An APP is a package, or u10/package for one user's copy. A file of constraints:",
      "",
      "  apps { name: \"maps\" deadline_ms: 1000 cpu_ms: 620 }",
      "  apps { name: \"mail\" min_bytes: 2000000 }",
      "  groups { name: \"games\" apps: [\"racer\", \"chess\"] max_bytes: 30000000 }",
      "",
      "Example:",
      "  ./appflow plan maps.profile mail.profile --budget 100MB -o phone.plan"
    })
final class PlanCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Parameters(
      arity = "1..*",
      paramLabel = "PROFILE",
      description = "Launch profiles. Those of one app are merged; give the oldest first.")
  private List<String> profileFiles = new ArrayList<>();

  @Option(
      names = "--budget",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description =
          "What all apps may load before their launches. 1MB is 10^6 bytes; 1MiB is 2^20. Default:"
              + " the config's preload.budget_bytes.")
  private @Nullable Long budgetBytes;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PLAN",
      description = "Writes the plan: as binary if it is named *.pb, else as text.")
  private @Nullable String planFile;

  @Option(
      names = "--constraints",
      paramLabel = "FILE",
      description = "Deadlines, minimums and caps per group. The first use downloads OR-Tools.")
  private @Nullable String constraintsFile;

  @Option(
      names = "--cutoffs",
      paramLabel = "APP",
      description = "Also shows every cutoff that the app could have. Repeatable.")
  private List<String> detailedApps = new ArrayList<>();

  @Mixin private DeviceOption device = new DeviceOption();
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private FormatOption format = new FormatOption();
  @Mixin private WeightOptions weightOptions = new WeightOptions();

  @Override
  public void run() {
    try (OutputFile output = planFile == null ? null : OutputFile.open("-o", planFile, inputs())) {
      PrintWriter err = command.commandLine().getErr();
      if (planFile != null) {
        OutputFile.present(planFile, "a plan", PreloadFiles::readPlan);
      }
      DeviceModel model = device.load();
      Config config =
          configOption.readWithoutPlatform(err).toBuilder()
              .setPlatform(Devices.platform(model))
              .build();
      Profiles profiles = Profiles.read(profileFiles, note -> Terminal.note(err, note));
      List<Integer> detailed =
          detailedApps.stream().map(name -> profiles.find(name, "--cutoffs")).distinct().toList();
      ImmutableDoubleArray weights = weightOptions.read(profiles, err);
      StorageNote storage = new StorageNote(device.name(), Devices.hasAssumedStorage(model));

      Planning planning =
          plan(new Candidates(profiles, weights, config), budget(config, err), storage);
      if (output != null && planFile != null) {
        output.write(PreloadFiles.encode(planning.plan(), planFile));
        output.commit();
      }
      PrintWriter out = command.commandLine().getOut();
      if (format.isJson()) {
        Terminal.printJson(out, new PlanJson(planning, weights, storage).toJson());
      } else {
        new PlanTables(planning, storage, out).print(detailed);
      }
    }
  }

  private Planning plan(Candidates candidates, long budget, StorageNote storage) {
    if (constraintsFile == null) {
      return Planning.onDevice(candidates, budget);
    }
    Constraints constraints = Constraints.read(constraintsFile, candidates.profiles());
    List<Conflict> conflicts = Conflict.findAll(candidates, constraints, budget);
    if (conflicts.isEmpty()) {
      return Planning.constrained(candidates, budget, constraints, ChoiceSolver.load());
    }
    ConflictReport report = new ConflictReport(candidates, budget, conflicts, storage);
    PrintWriter out = command.commandLine().getOut();
    if (format.isJson()) {
      Terminal.printJson(out, report.toJson());
    } else {
      report.print(out);
    }
    throw new InputException(constraintsFile + ": " + report.summary());
  }

  private long budget(Config config, PrintWriter err) {
    if (budgetBytes == null) {
      return config.getPreload().getBudgetBytes();
    }
    if (budgetBytes > 0 && budgetBytes < config.getPlatform().getPageSizeBytes()) {
      Terminal.note(
          err, "--budget is less than a page; for megabytes, write " + budgetBytes + "MB");
    }
    return budgetBytes;
  }

  private @Nullable String[] inputs() {
    List<@Nullable String> inputs = new ArrayList<>(profileFiles);
    inputs.addAll(
        Arrays.asList(
            constraintsFile, device.name(), configOption.file(), weightOptions.history()));
    return inputs.toArray(String[]::new);
  }
}
