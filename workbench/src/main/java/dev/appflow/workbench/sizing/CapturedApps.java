package dev.appflow.workbench.sizing;

import static dev.appflow.workbench.model.Units.mib;
import static java.util.stream.Collectors.groupingBy;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.dumpsys.ProcessMemory;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KnownApp;
import dev.appflow.workbench.sim.ColdPenalties;
import dev.appflow.workbench.timeline.Durations;
import dev.appflow.workbench.timeline.Launch;
import dev.appflow.workbench.timeline.LaunchKind;
import dev.appflow.workbench.timeline.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;

/** Gives a history's apps the sizes and cold-launch times that captures show. */
public final class CapturedApps {
  /** A real launch that beats the model's reads had its files cached; it still did some work. */
  private static final double MIN_CPU_SHARE = 1 / 3.0;

  private static final double NOTABLY_SLOWER = 1.2;

  /** An app's memory at one moment, and whether that is known to be without a screen of its own. */
  private record Size(long bytes, OptionalLong codeBytes, boolean headless) {}

  private final Map<String, Size> sizes = new TreeMap<>();
  private final Map<String, Double> coldMs;
  private final Map<String, Double> warmMs;
  private final List<String> slowerThanMeasured = new ArrayList<>();
  private final Catalog catalog;

  /** Lays what the captures say of these packages over a catalogue, for use on this device. */
  public CapturedApps(
      Captures captures,
      Timeline timeline,
      Set<String> packages,
      Catalog assumed,
      DeviceModel device) {
    captures.meminfo().processes().stream()
        .collect(groupingBy(process -> List.of(process.packageName(), process.user())))
        .values()
        .forEach(processes -> see(processes.get(0).packageName(), sizeOf(processes)));
    captures.log().peakPssBytes().forEach(this::seeMainProcess);
    captures
        .activity()
        .exits()
        .forEach(exit -> seeMainProcess(exit.process(), exit.pssBytes().orElse(0)));
    sizes.keySet().retainAll(packages);
    coldMs = mediansMs(timeline, LaunchKind.COLD, packages);
    warmMs = mediansMs(timeline, LaunchKind.WARM, packages);
    catalog = layOver(assumed, device);
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Each app's CPU time is what its median cold launch leaves after the device's reads. */
  private Catalog layOver(Catalog assumed, DeviceModel device) {
    Map<String, KnownApp> apps = new TreeMap<>();
    double fileShare = 1 / (1 + assumed.behaviour().getAnonToFileRatio());
    sizes.forEach((name, size) -> apps.put(name, entry(name, size, fileShare)));
    Catalog sized = assumed.withCaptured(List.copyOf(apps.values()));
    ColdPenalties idle = new ColdPenalties(device, assumed.behaviour());
    // A warm launch is a cold one less the start of the process, so it is a floor.
    Map<String, Double> targetsMs = new TreeMap<>(warmMs);
    targetsMs
        .entrySet()
        .removeIf(
            warm -> idle.launches(sized.spec(warm.getKey())).coldUs() >= warm.getValue() * 1000);
    targetsMs.putAll(coldMs);
    targetsMs.forEach(
        (name, measuredMs) -> {
          KnownApp.Builder app = apps.getOrDefault(name, named(name).build()).toBuilder();
          AppSpec spec = sized.spec(name);
          double mostReadMs = measuredMs * (1 - MIN_CPU_SHARE);
          if (spec.assumed() && readMs(idle, spec) > mostReadMs) {
            // A size that was only drawn gives way to a time that was measured.
            app.setFileMib(mib(spec.fileBytes()) * mostReadMs / readMs(idle, spec));
            spec = assumed.withCaptured(List.of(app.build())).spec(name);
          }
          double cpuMs = Math.max(measuredMs - readMs(idle, spec), measuredMs * MIN_CPU_SHARE);
          if (cpuMs + readMs(idle, spec) > measuredMs * NOTABLY_SLOWER) {
            slowerThanMeasured.add(name);
          }
          apps.put(name, app.setCpuMs(Math.max(1, Math.min(Catalog.MAX_CPU_MS, cpuMs))).build());
        });
    return assumed.withCaptured(List.copyOf(apps.values()));
  }

  /** Says what was taken, a line each. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!sizes.isEmpty() || !coldMs.isEmpty()) {
      notes.add(
          "of the apps, the captures give the size of %s and the cold-launch time of %s"
              .formatted(sizes.size(), coldMs.size()));
    }
    long headless = sizes.values().stream().filter(Size::headless).count();
    if (headless > 0) {
      notes.add(
          "sizes taken while the app had no activity, and so probably too small: " + headless);
    }
    if (!slowerThanMeasured.isEmpty()) {
      notes.add(
          "the model's storage is too slow for the cold launch that was measured of "
              + String.join(", ", slowerThanMeasured));
    }
    return notes;
  }

  private static Map<String, Double> mediansMs(
      Timeline timeline, LaunchKind kind, Set<String> packages) {
    Map<String, Double> medians = new TreeMap<>();
    timeline.launches().stream()
        .filter(launch -> launch.kind() == kind && launch.totalMs().isPresent())
        .filter(launch -> packages.contains(launch.packageName()))
        .collect(groupingBy(Launch::packageName))
        .forEach(
            (name, own) -> medians.put(name, Durations.of(own, Launch::totalMs).percentileMs(50)));
    return medians;
  }

  private static double readMs(ColdPenalties idle, AppSpec app) {
    return (idle.launches(app).coldUs() - app.cpuUs()) / 1000.0;
  }

  private static KnownApp.Builder named(String name) {
    return KnownApp.newBuilder().addNames(name);
  }

  private void seeMainProcess(String name, long pssBytes) {
    see(name, new Size(pssBytes, OptionalLong.empty(), false));
  }

  /** The largest is the nearest to the app in use. */
  private void see(String name, Size size) {
    if (size.bytes() > 0) {
      sizes.merge(name, size, (a, b) -> a.bytes() >= b.bytes() ? a : b);
    }
  }

  private static Size sizeOf(List<ProcessMemory> processes) {
    boolean hasCode = processes.stream().allMatch(process -> process.codeBytes().isPresent());
    return new Size(
        processes.stream().mapToLong(ProcessMemory::pssBytes).sum(),
        hasCode
            ? OptionalLong.of(processes.stream().mapToLong(p -> p.codeBytes().orElse(0)).sum())
            : OptionalLong.empty(),
        processes.stream().allMatch(p -> !p.hasActivities() && !p.tierName().isEmpty()));
  }

  private static KnownApp entry(String name, Size size, double usualFileShare) {
    double totalMib = Math.min(Catalog.MAX_APP_MIB, mib(size.bytes()));
    double fileMib =
        size.codeBytes().isPresent()
            ? Math.max(0, Math.min(totalMib, mib(size.codeBytes().getAsLong())))
            : totalMib * usualFileShare;
    return named(name).setAnonMib(Math.max(1, totalMib - fileMib)).setFileMib(fileMib).build();
  }
}
