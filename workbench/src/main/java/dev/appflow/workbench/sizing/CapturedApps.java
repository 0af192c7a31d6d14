package dev.appflow.workbench.sizing;

import static dev.appflow.workbench.model.Units.mib;
import static java.util.stream.Collectors.groupingBy;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.math.Quantiles;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.dumpsys.ProcessMemory;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KnownApp;
import dev.appflow.workbench.sim.ColdPenalties;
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
  private static final int MAX_MIB = 32_768;
  private static final int MAX_CPU_MS = 600_000;

  /** A real launch that beats the model's reads had its files cached; it still did some work. */
  private static final double MIN_CPU_SHARE = 1 / 3.0;

  /** An app's memory at one moment, and whether that is known to be without a screen of its own. */
  private record Size(long bytes, OptionalLong codeBytes, boolean headless) {}

  private final Map<String, Size> sizes = new TreeMap<>();
  private final ListMultimap<String, Long> coldMs = ArrayListMultimap.create();

  /** Keeps what the captures say of these packages. */
  public CapturedApps(Captures captures, Set<String> packages) {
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
    for (Launch launch : Timeline.of(captures).launches()) {
      if (launch.kind() == LaunchKind.COLD && packages.contains(launch.packageName())) {
        launch.totalMs().ifPresent(ms -> coldMs.put(launch.packageName(), ms));
      }
    }
  }

  /** Each app's CPU time is what its median cold launch leaves after the device's reads. */
  public Catalog over(Catalog catalog, DeviceModel device) {
    Map<String, KnownApp> apps = new TreeMap<>();
    double fileShare = 1 / (1 + catalog.behaviour().getAnonToFileRatio());
    sizes.forEach((name, size) -> apps.put(name, entry(name, size, fileShare)));
    Catalog sized = catalog.withCaptured(List.copyOf(apps.values()));
    ColdPenalties idle = new ColdPenalties(device, catalog.behaviour());
    for (String name : coldMs.keySet()) {
      AppSpec spec = sized.spec(name);
      double readMs = (idle.launches(spec).coldUs() - spec.cpuUs()) / 1000.0;
      double measuredMs = Quantiles.median().compute(coldMs.get(name));
      double cpuMs = Math.max(measuredMs - readMs, measuredMs * MIN_CPU_SHARE);
      apps.put(
          name,
          apps.getOrDefault(name, KnownApp.newBuilder().addNames(name).build()).toBuilder()
              .setCpuMs(Math.max(1, Math.min(MAX_CPU_MS, cpuMs)))
              .build());
    }
    return catalog.withCaptured(List.copyOf(apps.values()));
  }

  /** Says what was taken, a line each. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!sizes.isEmpty() || !coldMs.isEmpty()) {
      notes.add(
          "of the apps, the captures give the size of %s and the cold-launch time of %s"
              .formatted(sizes.size(), coldMs.keySet().size()));
    }
    long headless = sizes.values().stream().filter(Size::headless).count();
    if (headless > 0) {
      notes.add(
          "sizes taken while the app had no activity, and so probably too small: " + headless);
    }
    return notes;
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
    double totalMib = Math.min(MAX_MIB, mib(size.bytes()));
    double fileMib =
        size.codeBytes().isPresent()
            ? Math.max(0, Math.min(totalMib, mib(size.codeBytes().getAsLong())))
            : totalMib * usualFileShare;
    return KnownApp.newBuilder()
        .addNames(name)
        .setAnonMib(Math.max(1, totalMib - fileMib))
        .setFileMib(fileMib)
        .build();
  }
}
