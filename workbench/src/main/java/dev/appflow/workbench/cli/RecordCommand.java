package dev.appflow.workbench.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.capture.LaunchMerge;
import dev.appflow.workbench.capture.RecordedLaunch;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.File;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "record",
    description = "Builds an app's launch profile: what it reads, in what order and how often.",
    customSynopsis = {
      "appflow record -o PROFILE [OPTIONS] -- COMMAND...",
      "       appflow record -o PROFILE [OPTIONS] --from FILE..."
    },
    footer = {
      "",
      "If PROFILE already holds this app's launches, the new ones are added to them.",
      "",
      "Examples:",
      "  ./appflow record --runs 3 -o gcc.profile -- gcc -c hello.c",
      "  tools/capture-launches.sh com.example.game out",
      "  ./appflow record --from out/*.pftrace --inodes out/inodes.txt -o app.profile"
    })
final class RecordCommand implements Runnable {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "PROFILE",
      description = "The profile to write, or to add to.")
  private String profileFile = "";

  @Option(names = "--fresh", description = "Replace the profile instead of adding to it.")
  private boolean fresh;

  @Option(
      names = "--app",
      paramLabel = "PACKAGE",
      description = "Default: the program's name, or the app that the capture shows launching.")
  private @Nullable String packageName;

  @Option(
      names = "--user",
      paramLabel = "N",
      description = "The Android user. Default: what the capture shows, or 0.")
  private @Nullable Integer user;

  @Mixin private LiveOptions live = new LiveOptions();
  @Mixin private CaptureOptions captures = new CaptureOptions();
  @Mixin private ConfigOption config = new ConfigOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    checkApp();
    checkSource();
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    int hotReadPercent = config.read().getPreload().getHotReadPercent();
    List<@Nullable String> inputs = new ArrayList<>(captures.files());
    inputs.add(config.file());
    List<String> notes = new ArrayList<>();
    RecordReport report;
    try (OutputFile output = OutputFile.open("-o", profileFile, inputs.toArray(String[]::new))) {
      // Read even for --fresh, which replaces a profile and nothing else.
      Optional<LaunchProfile> earlier =
          OutputFile.present(profileFile, "a profile", PreloadFiles::readProfile)
              .filter(unused -> !fresh);
      List<RecordedLaunch> launches =
          live.hasCommand()
              ? live.record(programsApp(earlier), err)
              : captures.read(packageName, fallbackName(), user, notes::add);
      LaunchProfile profile = LaunchMerge.of(launches, notes::add);
      if (earlier.isPresent()) {
        profile = LaunchMerge.into(profileFile, earlier.get(), profile, notes::add);
      }
      output.write(PreloadFiles.encode(profile, profileFile));
      output.commit();
      report = new RecordReport(profileFile, profile, hotReadPercent, launches, notes);
    }
    report.warnings().forEach(warning -> Terminal.note(err, warning));
    PrintWriter out = spec.commandLine().getOut();
    if (format.isJson()) {
      Terminal.printJson(out, report.toJson());
    } else {
      report.print(out);
    }
  }

  private void checkSource() {
    if (live.isGiven() && captures.isGiven()) {
      throw new InputException(
          "a COMMAND and its flags do not go with --from and its flags; give one or the other");
    }
    if (!live.hasCommand() && !captures.hasCaptures()) {
      throw new InputException("nothing to record; give a program after --, or --from FILE");
    }
  }

  /** Refuses another app's profile now, and not once the program has run. */
  private AppId programsApp(Optional<LaunchProfile> earlier) {
    AppId app =
        AppIds.of(requireNonNullElse(user, 0), requireNonNullElse(packageName, live.programName()));
    earlier.ifPresent(saved -> LaunchMerge.checkApp(profileFile, saved, app));
    return app;
  }

  private void checkApp() {
    if (packageName != null && packageName.isBlank()) {
      throw new InputException("--app is empty; give a package, such as com.example.game");
    }
    if (user != null && user < 0) {
      throw new InputException("--user " + user + " is negative; see 'adb shell pm list users'");
    }
  }

  /** The profile's file name without its extension. */
  private String fallbackName() {
    return new File(profileFile).getName().replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
