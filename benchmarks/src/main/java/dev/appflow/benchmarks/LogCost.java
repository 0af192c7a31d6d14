package dev.appflow.benchmarks;

import dev.appflow.engine.EventJournal;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.engine.Pseudonyms;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LogEntry;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.replay.Scenario;
import dev.appflow.workbench.sim.Simulation;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Measures checkpoints and the event log on two simulated weeks of one user of a 6 GB device. */
public final class LogCost {
  private static final int BOUND_BYTES = 1 << 20;
  private static final int ROUNDS = 5;
  private static final int CALLS = 101;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private LogCost() {}

  public static void main(String[] args) {
    DeviceModel device = Devices.load("6gb");
    Config config = Config.newBuilder().setPlatform(Devices.platform(device)).build();
    PolicyEngine engine = PolicyEngine.create(config);
    EventJournal journal = new EventJournal(BOUND_BYTES);
    journal.follow(engine, "boot");
    List<Event> events = new ArrayList<>();
    Simulation.run(
        device,
        Catalog.builtIn(1),
        event -> {
          events.add(event);
          return journal.onEvent(event);
        },
        Scenario.DAILY.scripts(1).get(0),
        () -> {});

    printSizes(engine.checkpoint(), journal.export());
    Checkpoint saved = engine.checkpoint();
    EventLog log = journal.export();
    System.out.println("median CPU times, in microseconds:");
    System.out.println("  checkpoint " + medianUs(CALLS, engine::checkpoint));
    System.out.println("  restore " + medianUs(ROUNDS, () -> PolicyEngine.restore(saved)));
    System.out.println("  export " + medianUs(CALLS, journal::export));
    System.out.println("  hashing " + medianUs(ROUNDS, () -> Pseudonyms.apply(log, new byte[16])));
    long aloneUs = medianUs(ROUNDS, () -> events.forEach(PolicyEngine.create(config)::onEvent));
    long loggedUs =
        medianUs(
            ROUNDS,
            () -> {
              EventJournal fresh = new EventJournal(BOUND_BYTES);
              fresh.follow(PolicyEngine.create(config), "boot");
              events.forEach(fresh::onEvent);
            });
    System.out.println(
        "  " + events.size() + " events: " + aloneUs + " alone, " + loggedUs + " with the journal");
  }

  private static void printSizes(Checkpoint saved, EventLog log) {
    List<LaunchProfile> profiles = saved.getLearned().getProfilesList();
    System.out.printf(
        "checkpoint: %d bytes, of which %d are %d profiles with %d ranges%n",
        saved.getSerializedSize(),
        profiles.stream().mapToInt(LaunchProfile::getSerializedSize).sum(),
        profiles.size(),
        profiles.stream().mapToInt(LaunchProfile::getRangesCount).sum());
    List<LogEntry> entries =
        log.getSegmentsList().stream().flatMap(s -> s.getEntriesList().stream()).toList();
    System.out.printf(
        "log: %d bytes, of which %d are %d events with %d launches%n",
        log.getSerializedSize(),
        log.getSerializedSize() - log.getSegments(0).getCheckpoint().getSerializedSize(),
        entries.size(),
        entries.stream().filter(entry -> entry.getEvent().hasLaunchStarted()).count());
  }

  private static long medianUs(int calls, Runnable work) {
    long[] times = new long[calls];
    for (int i = 0; i < calls; i++) {
      long startNs = THREADS.getCurrentThreadCpuTime();
      work.run();
      times[i] = (THREADS.getCurrentThreadCpuTime() - startNs) / 1000;
    }
    Arrays.sort(times);
    return times[calls / 2];
  }
}
