package dev.appflow.workbench.dump;

import static com.google.common.base.Verify.verify;

import dev.appflow.proto.Config;
import dev.appflow.workbench.fuzz.Fuzzing;
import dev.appflow.workbench.history.CapturedHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.rank.Ranking;
import dev.appflow.workbench.sizing.CapturedApps;
import dev.appflow.workbench.sizing.CapturedDevice;
import dev.appflow.workbench.timeline.Timeline;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Bugreports, logcat, dumpsys, am start and /proc, and all that the commands make of them. */
public final class CaptureFuzzer {
  private static final Catalog ASSUMED_APPS = Catalog.builtIn(1);
  private static final DeviceModel ASSUMED_DEVICE = Devices.load("6gb");

  private CaptureFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(data, file -> use(Captures.read(List.of(file))));
  }

  private static void use(Captures captures) {
    for (Fact fact : captures.facts()) {
      // Only a size is taken as the device wrote it, and may be negative.
      verify(fact.value() >= 0 || fact.key().endsWith("_bytes"), "%s", fact);
    }
    Timeline timeline = Timeline.of(captures);
    verify(timeline.summarise().kills().total().kills() == timeline.kills().size());
    Fuzzing.allowRefusal(() -> Ranking.of(captures, Config.getDefaultInstance()));

    Set<String> packages = new TreeSet<>();
    CapturedHistory.of(captures).launches().forEach(launch -> packages.add(launch.packageName()));
    DeviceModel device =
        CapturedDevice.of(captures, packages).map(CapturedDevice::model).orElse(ASSUMED_DEVICE);
    Catalog apps = new CapturedApps(captures, timeline, packages, ASSUMED_APPS, device).catalog();
    packages.forEach(apps::spec);
  }
}
