package dev.appflow.workbench.cli;

import com.google.common.collect.Streams;
import dev.appflow.workbench.dump.CaptureFiles;
import dev.appflow.workbench.dump.CaptureReader;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.history.History;
import dev.appflow.workbench.history.HistoryFiles;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.replay.Scenario;
import dev.appflow.workbench.sim.Script;
import dev.appflow.workbench.sizing.CapturedApps;
import dev.appflow.workbench.sizing.CapturedDevice;
import dev.appflow.workbench.timeline.Timeline;
import java.io.File;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The inputs of every command that plays a history on a device: launches, device and app sizes. */
final class SimulationOptions {
  private static final String CAPTURED_DEVICE = "as captured";

  @Parameters(
      arity = "0..*",
      paramLabel = "TRACE",
      description =
          "A launch history: a bugreport, dumpsys usagestats, logcat, or a table with a time and an"
              + " app per row; - is standard input. Further captures of the device, such as dumpsys"
              + " meminfo, give its size and its apps'.")
  private List<String> files = new ArrayList<>();

  @Mixin private DeviceOption device = new DeviceOption();

  @Option(names = "--apps", paramLabel = "FILE", description = "Your own app sizes, or a capture.")
  private @Nullable String appsFile;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Draws the sizes of unknown apps, and all else that is random. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Mixin private HistoryOptions historyOptions = new HistoryOptions();

  long seed() {
    return seed;
  }

  boolean hasHistory() {
    return !files.isEmpty();
  }

  /** Returns the files that {@link #load} reads, and these others, for {@link OutputFile#open}. */
  @Nullable String[] inputFiles(@Nullable String... others) {
    return Stream.of(files.stream(), Stream.of(device.name(), appsFile), Stream.of(others))
        .flatMap(names -> names)
        .toArray(String[]::new);
  }

  /** Plays the default scenario if there is no history. */
  Setting load(PrintWriter err) {
    return load(Scenario.DAILY, err);
  }

  /** Plays the scenario if there is no history. */
  Setting load(Scenario scenario, PrintWriter err) {
    // Captures belong among the other arguments, but people will name them here too.
    Optional<String> deviceCapture = ifCapture(device.isGiven() ? device.name() : null);
    Optional<String> appsCapture = ifCapture(appsFile);
    Catalog catalog =
        appsFile == null || appsCapture.isPresent()
            ? Catalog.builtIn(seed)
            : Catalog.withFile(appsFile, seed);
    DeviceModel model = deviceCapture.isPresent() ? null : device.load();
    HistoryFiles read =
        historyOptions.open(
            Streams.concat(files.stream(), deviceCapture.stream(), appsCapture.stream())
                .distinct()
                .toList());
    Captures captures = read.captures();
    List<String> notes = new ArrayList<>(CaptureNotes.of(captures));
    Workload workload = hasHistory() ? fromHistory(read, notes) : generated(scenario, notes);

    String deviceName = device.name();
    if (model == null || !device.isGiven()) {
      Optional<CapturedDevice> captured = CapturedDevice.of(captures, workload.packages());
      if (captured.isPresent()) {
        model = captured.get().model();
        deviceName = CAPTURED_DEVICE;
        notes.add(captured.get().note());
      }
    }
    if (model == null) {
      throw captures.lacking("no total RAM for --device", Kind.MEMINFO, Kind.PROC_MEMINFO);
    }
    Timeline timeline = Timeline.of(captures);
    CapturedApps apps = new CapturedApps(captures, timeline, workload.packages(), catalog, model);
    notes.addAll(apps.notes());
    List<String> unused = catalog.unusedEntries(workload.apps());
    if (!unused.isEmpty()) {
      notes.add(appsFile + ": no launch is of " + String.join(", ", unused));
    }
    List<String> understated =
        workload.apps().stream()
            .filter(app -> apps.catalog().spec(app).javaHeap().lowerBound())
            .sorted()
            .toList();
    if (!understated.isEmpty()) {
      notes.add(
          "%s: the Java heap's launch set is a lower bound for %s, so hot launches come out too fast"
              .formatted(appsFile, String.join(", ", understated)));
    }
    notes.forEach(note -> Terminal.note(err, note));
    return new Setting(
        workload, deviceName, model, apps.catalog(), seed, notes, LoggedOutcome.of(timeline));
  }

  /** Only a regular file can be looked at and then read again. */
  private static Optional<String> ifCapture(@Nullable String file) {
    if (file == null || Devices.PRESETS.contains(file) || !new File(file).isFile()) {
      return Optional.empty();
    }
    try (Source source = CaptureFiles.open(file)) {
      return CaptureReader.recognises(source) ? Optional.of(file) : Optional.empty();
    }
  }

  private static Workload fromHistory(HistoryFiles read, List<String> notes) {
    History history = read.history();
    notes.addAll(HistoryOptions.notesOn(history));
    return new Workload(read.name(), history.users().stream().map(Script::of).toList(), history);
  }

  private Workload generated(Scenario scenario, List<String> notes) {
    notes.add("this is a built-in, generated workload: " + scenario.description());
    notes.add("to replay your own history: ./appflow replay FILE (see docs/histories.md)");
    return new Workload("the generated workload '" + scenario + "'", scenario.scripts(seed), null);
  }
}
