package dev.appflow.benchmarks;

import dev.appflow.engine.EventJournal;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.sim.Script;
import dev.appflow.workbench.sim.Simulation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * Times the memory samples among all the events of a simulated user, through the engine and its log
 * as on Android. The baseline is the least that a sample can cost: one read of each file, already
 * open, into one buffer, with no parsing.
 */
final class SampleSpeed {
  private static final int WARM_UP_ROUNDS = 6;
  private static final int ROUNDS = 9;
  private static final int READS = 20_000;
  private static final int LOG_BYTES = 1 << 20;

  private enum Kind {
    LAUNCH("during a launch"),
    PRESSURE("under pressure"),
    CALM("calm"),
    /** The first calm sample after a launch or a death. */
    PLANNING("calm, planning preloads again");

    final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  /** The kind means something only for a sample. */
  private record Step(Event event, Kind kind) {}

  private final DeviceModel device = Devices.load("6gb");
  private final Config config = Config.newBuilder().setPlatform(Devices.platform(device)).build();
  private final PolicyEngine recorded = PolicyEngine.create(config);
  private final List<Step> steps = new ArrayList<>();
  private boolean launching;
  private boolean underPressure;

  SampleSpeed(Script user) {
    Simulation.run(device, Catalog.builtIn(1), this::record, user, () -> {});
  }

  void print() throws IOException {
    System.out.printf(
        "%nA memory sample through the engine, against reading /proc/meminfo and /proc/vmstat%n"
            + "(aim: at most 1). %d apps known and on average %.0f alive, on the simulated 6gb.%n",
        recorded.learnedState().getKillRanker().getAppsCount(), meanAppsAlive());
    Ratio all = new Ratio("all samples", "us");
    Map<Kind, Ratio> byKind = new EnumMap<>(Kind.class);
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      Map<Kind, LongSummaryStatistics> timesNs = timeSamples();
      double readUs = timeReadsUs();
      if (round >= 0) {
        LongSummaryStatistics allNs = new LongSummaryStatistics();
        timesNs.forEach(
            (kind, ns) -> {
              allNs.combine(ns);
              byKind
                  .computeIfAbsent(kind, k -> new Ratio(ns.getCount() + " " + k.label, "us"))
                  .add(ns.getAverage() / 1000, readUs);
            });
        all.add(allNs.getAverage() / 1000, readUs);
      }
    }
    all.print();
    byKind.values().forEach(Ratio::print);
  }

  private Decisions record(Event event) {
    long plansBefore = recorded.counters().getPlansSolved();
    Decisions decisions = recorded.onEvent(event);
    launching = event.hasLaunchStarted() || (launching && !event.hasLaunchFinished());
    for (Decision decision : decisions.getDecisionsList()) {
      if (decision.hasSetReclaimMode()) {
        underPressure = decision.getSetReclaimMode().getMode() != ReclaimMode.RECLAIM_MODE_STANDARD;
      }
    }
    steps.add(new Step(event, kind(recorded.counters().getPlansSolved() > plansBefore)));
    return decisions;
  }

  private Kind kind(boolean planned) {
    if (planned) {
      return Kind.PLANNING;
    }
    if (launching) {
      return Kind.LAUNCH;
    }
    return underPressure ? Kind.PRESSURE : Kind.CALM;
  }

  private double meanAppsAlive() {
    return steps.stream()
        .filter(step -> step.event().hasProcessSnapshot())
        .mapToInt(step -> step.event().getProcessSnapshot().getProcessesCount())
        .average()
        .orElseThrow();
  }

  private Map<Kind, LongSummaryStatistics> timeSamples() {
    PolicyEngine engine = PolicyEngine.create(config);
    EventJournal journal = new EventJournal(LOG_BYTES);
    journal.follow(engine, "boot");
    Map<Kind, LongSummaryStatistics> timesNs = new EnumMap<>(Kind.class);
    for (Step step : steps) {
      // A message remembers its size, which a fresh one on a device would have to work out.
      Event event = step.event();
      if (event.hasMemorySample()) {
        event = event.toBuilder().setMemorySample(event.getMemorySample().toBuilder()).build();
      }
      long startNs = System.nanoTime();
      journal.onEvent(event);
      long ns = System.nanoTime() - startNs;
      if (event.hasMemorySample()) {
        timesNs.computeIfAbsent(step.kind(), unused -> new LongSummaryStatistics()).accept(ns);
      }
    }
    if (!engine.counters().equals(recorded.counters())) {
      throw new IllegalStateException("the engine did other work than in the simulation");
    }
    return timesNs;
  }

  private static double timeReadsUs() throws IOException {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
    try (FileChannel meminfo = FileChannel.open(Path.of("/proc/meminfo"));
        FileChannel vmstat = FileChannel.open(Path.of("/proc/vmstat"))) {
      long startNs = System.nanoTime();
      for (int i = 0; i < READS; i++) {
        if (meminfo.read(buffer.clear(), 0) <= 0 || vmstat.read(buffer.clear(), 0) <= 0) {
          throw new IOException("/proc/meminfo or /proc/vmstat is empty");
        }
      }
      return (System.nanoTime() - startNs) / 1000.0 / READS;
    }
  }
}
