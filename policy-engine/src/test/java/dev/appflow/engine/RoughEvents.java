package dev.appflow.engine;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ProfiledRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * {@link RandomEvents} as a broken adapter would send them: repeated, dropped, out of order, with
 * apps and pids that are never seen again, and with values at and past their limits.
 */
final class RoughEvents {
  private static final long[] EXTREMES = {
    0, 1, -1, Integer.MAX_VALUE, (1L << 40) - 1, 1L << 40, 1L << 50, Long.MAX_VALUE, Long.MIN_VALUE
  };

  private final SplittableRandom random;
  private long shiftMs;

  RoughEvents(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Returns about this many more. */
  List<Event> next(int count) {
    List<Event> events = new ArrayList<>();
    for (Event event : RandomEvents.of(random.nextLong(), count)) {
      shiftMs += oneIn(2000) ? random.nextLong(-(1L << 33), 1L << 33) : 0;
      Event.Builder rough = event.toBuilder().setTimeMs(event.getTimeMs() + shiftMs);
      if (oneIn(10)) {
        spoil(rough);
      }
      events.addAll(Collections.nCopies(oneIn(5) ? 2 * random.nextInt(2) : 1, rough.build()));
      if (events.size() > 4 && oneIn(10)) {
        Collections.swap(events, events.size() - 1, events.size() - 2 - random.nextInt(3));
      }
    }
    return events;
  }

  private void spoil(Event.Builder event) {
    if (oneIn(100)) {
      event.setTimeMs(extreme());
    }
    switch (event.getKindCase()) {
      case LAUNCH_STARTED ->
          event.setLaunchStarted(
              event.getLaunchStarted().toBuilder()
                  .setApp(stranger())
                  .setLaunchId(extreme())
                  .setLocalTimeMs(extreme())
                  .setPackageVersion(extreme()));
      case PROCESS_DIED ->
          event.setProcessDied(
              event.getProcessDied().toBuilder().setApp(stranger()).setPid((int) extreme()));
      case PROCESS_SNAPSHOT -> event.setProcessSnapshot(spoil(event.getProcessSnapshot()));
      case MEMORY_SAMPLE -> event.setMemorySample(spoil(event.getMemorySample().toBuilder()));
      case LAUNCH_PROFILE -> event.setLaunchProfile(spoil(event.getLaunchProfile().toBuilder()));
      case PRELOAD_OUTCOME ->
          event.setPreloadOutcome(
              event.getPreloadOutcome().toBuilder()
                  .setLoadedBytes(extreme())
                  .setUsedBytes(extreme())
                  .setStaleBytes(extreme()));
      default -> {
        if (oneIn(10)) {
          event.clearKind();
        }
      }
    }
  }

  private ProcessSnapshot.Builder spoil(ProcessSnapshot snapshot) {
    ProcessSnapshot.Builder spoiled = ProcessSnapshot.newBuilder();
    for (ProcessInfo process : snapshot.getProcessesList()) {
      ProcessInfo.Builder p = process.toBuilder();
      spoiled.addProcesses(
          switch (random.nextInt(24)) {
            case 0 -> p.setAnonBytes(extreme());
            case 1 -> p.setSwapBytes(extreme());
            case 2 -> p.setHotBytes(extreme());
            case 3 -> p.setOomScoreAdj(oneIn(2) ? 1001 : -1000);
            case 4, 5 -> p.setPlayingOrNavigating(true);
            case 6, 7 -> p.setAwaitingResult(true);
            case 8, 9, 10 -> p.setApp(stranger()).setPid(random.nextInt(1 << 22));
            case 11, 12 -> p.setProcessName("side" + random.nextInt());
            default -> p;
          });
    }
    return spoiled;
  }

  private MemorySample.Builder spoil(MemorySample.Builder sample) {
    return switch (random.nextInt(8)) {
      case 0 -> sample.setFreeBytes(extreme());
      case 1 -> sample.setFileBytes(extreme());
      case 2 -> sample.setAnonBytes(extreme());
      case 3 -> sample.setSwapTotalBytes(extreme()).setSwapFreeBytes(extreme());
      case 4 -> sample.setZramBytes(extreme());
      case 5 -> sample.setHighWatermarkBytes(extreme());
      case 6 -> sample.setStallUs(extreme());
      default -> sample.clear();
    };
  }

  private LaunchProfile.Builder spoil(LaunchProfile.Builder profile) {
    if (profile.getRangesCount() == 0 || oneIn(3)) {
      return profile.setApp(stranger()).setAnonBytes(extreme());
    }
    ProfiledRange.Builder range = profile.getRanges(0).toBuilder();
    return profile
        .setFiles(0, profile.getFiles(0).toBuilder().setSizeBytes(extreme()))
        .setRanges(0, range.setOffsetBytes(oneIn(2) ? 0 : extreme()).setLengthBytes(extreme()));
  }

  private AppId stranger() {
    return AppIds.of(oneIn(10) ? (int) extreme() : 0, "stranger" + random.nextInt());
  }

  private long extreme() {
    return EXTREMES[random.nextInt(EXTREMES.length)];
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
