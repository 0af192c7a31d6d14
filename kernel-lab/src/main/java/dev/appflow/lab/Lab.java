package dev.appflow.lab;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.TextProtos;
import dev.appflow.workbench.preload.PreloadFiles;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KnownApp;
import dev.appflow.workbench.replay.Replay;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps of a comparison that happen on the host, in their order. */
final class Lab {
  private static final DeviceModel UNMEASURED = Scale.device(Devices.load("6gb"));

  private final Layout layout;
  private final Suite suite;

  Lab(Layout layout, Suite suite) {
    this.layout = layout;
    this.suite = suite;
  }

  /** Writes the guest's files for the workload, and the script for its calibration. */
  void stage() throws IOException {
    Workload workload = Workload.read(layout);
    GuestFiles files = new GuestFiles(workload, UNMEASURED.getSystemFileMib());
    files.write(layout.data());
    Path profiles = Files.createDirectories(layout.system().resolve("profiles"));
    for (int launch = 0; launch < workload.warmUpLaunches(); launch++) {
      String name = workload.history().app(launch) + ".pb";
      Files.write(profiles.resolve(name), PreloadFiles.encode(files.profile(launch), name));
    }
    Files.writeString(
        layout.system().resolve("calibration.script"), script(workload, files).calibration());
  }

  /** Turns what the calibration measured into the device file and the script to play. */
  void calibrate() throws IOException {
    DeviceModel.Builder device = UNMEASURED.toBuilder();
    for (String part : List.of("kernel.textproto", "storage.textproto")) {
      String file = layout.calibration().resolve(part).toString();
      device.mergeFrom(TextProtos.readSome(file, DeviceModel.newBuilder()).build());
    }
    write(layout.device(), device.build());

    // Where emulation alone takes longer than the launch should, the model is told so.
    Overheads overheads = new Overheads(Played.read(layout.calibration()).launches());
    AppCatalog.Builder apps = TextProtos.read(layout.apps().toString(), AppCatalog.newBuilder());
    for (KnownApp.Builder app : apps.getAppsBuilderList()) {
      app.setCpuMs(Math.max(app.getCpuMs(), Math.floor(overheads.coldUs(app.getNames(0)) / 1e3)));
    }
    write(layout.apps(), apps.build());

    Workload workload = Workload.read(layout);
    GuestFiles files = new GuestFiles(workload, UNMEASURED.getSystemFileMib());
    Files.writeString(
        layout.system().resolve("run.script"), script(workload, files).run(overheads));
  }

  /** Writes a phone's settings, or the defaults, at the guest's scale. */
  void configure(@Nullable String file) throws IOException {
    Config.Builder phone = Config.newBuilder();
    if (file != null) {
      TextProtos.read(file, phone).clearPlatform();
    }
    // The guest's agent is given each app's first launch, so the model must record no more.
    phone.getPreloadBuilder().setProfileLaunches(1);
    Config config = Scale.config(phone.build());
    try {
      Validation.checkConfig(config);
    } catch (InvalidMessageException e) {
      throw new InputException(
          "%s: at 1/%d scale, %s".formatted(file, Scale.FACTOR, e.getMessage()), e);
    }
    write(layout.config(), config);
    write(
        layout.system().resolve("config.textproto"),
        config.toBuilder().setPlatform(Devices.platform(device())).build());
  }

  Report report() throws IOException {
    Map<Arm, List<Played>> runs = new EnumMap<>(Arm.class);
    for (Arm arm : Arm.values()) {
      for (Path run : folders(layout.runs().resolve(arm.toString()))) {
        runs.computeIfAbsent(arm, unused -> new ArrayList<>()).add(Played.read(run));
      }
    }
    if (runs.isEmpty()) {
      throw new InputException(layout.runs() + ": holds no finished run");
    }
    Workload workload = Workload.read(layout);
    Config config = TextProtos.read(layout.config().toString(), Config.newBuilder()).build();
    Script script = Script.of(workload.history()).afterWarmUp(workload.warmUpLaunches());
    Map<Arm, Metrics> model = new EnumMap<>(Arm.class);
    for (Arm arm : runs.keySet()) {
      DeviceModel.Builder device = device().toBuilder();
      device.getFrameworkBuilder().setRuntimeGivesRegions(arm == Arm.GUIDED_REGIONS);
      Replay replay = new Replay(device.build(), workload.catalog(), config);
      model.put(arm, replay.play(script, arm.modelled, () -> {}));
    }
    return new Report(suite, runs, model, workload.catalog());
  }

  private DeviceModel device() {
    return Devices.load(layout.device().toAbsolutePath().toString());
  }

  private GuestScript script(Workload workload, GuestFiles files) {
    return new GuestScript(workload, files, UNMEASURED.getFramework(), suite);
  }

  private static List<Path> folders(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(parent)) {
      return children.filter(Files::isDirectory).sorted().toList();
    }
  }

  private static void write(Path file, Message message) throws IOException {
    Files.writeString(file, TextFormat.printer().printToString(message));
  }
}
