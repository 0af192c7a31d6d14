package dev.appflow.api;

import static dev.appflow.api.Bounds.app;
import static dev.appflow.api.Bounds.bytes;
import static dev.appflow.api.Bounds.range;
import static dev.appflow.api.Bounds.version;

import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.Arrays;

/** What an event must satisfy. */
final class EventRules {
  private static final long MAX_TIME_MS = 1L << 50;
  private static final int MAX_PROCESSES = 10_000;
  private static final int MAX_RANGES = 200_000;
  private static final int MAX_PATH_CHARS = 4096;

  private EventRules() {}

  static void check(Event event) {
    range("time_ms", event.getTimeMs(), 0, MAX_TIME_MS);
    switch (event.getKindCase()) {
      case LAUNCH_STARTED -> app("launch_started.app", event.getLaunchStarted().getApp());
      case LAUNCH_FINISHED -> {
        if (event.getLaunchFinished().hasApp() || !event.getLaunchFinished().hasLaunchId()) {
          app("launch_finished.app", event.getLaunchFinished().getApp());
        }
      }
      case APP_BACKGROUNDED -> app("app_backgrounded.app", event.getAppBackgrounded().getApp());
      case PROCESS_SNAPSHOT -> checkSnapshot(event.getProcessSnapshot());
      case PROCESS_DIED -> app("process_died.app", event.getProcessDied().getApp());
      case MEMORY_SAMPLE -> checkSample(event.getMemorySample());
      case LAUNCH_PROFILE -> checkProfile(event.getLaunchProfile());
      case PACKAGE_CHANGED -> app("package_changed.app", event.getPackageChanged().getApp());
      case PRELOAD_OUTCOME -> checkOutcome(event.getPreloadOutcome());
      case TICK, BOOTED -> {}
      case KIND_NOT_SET ->
          throw new InvalidMessageException("kind", "is not set, or is from a later release");
    }
  }

  static void checkSnapshot(ProcessSnapshot snapshot) {
    range("process_snapshot.processes count", snapshot.getProcessesCount(), 0, MAX_PROCESSES);
    int[] pids = new int[snapshot.getProcessesCount()];
    for (int i = 0; i < pids.length; i++) {
      ProcessInfo process = snapshot.getProcesses(i);
      app("process_snapshot.processes.app", process.getApp());
      range("process_snapshot.processes.pid", process.getPid(), 1, Integer.MAX_VALUE);
      range("process_snapshot.processes.oom_score_adj", process.getOomScoreAdj(), -1000, 1001);
      range(
          "process_snapshot.processes.process_name length",
          process.getProcessName().length(),
          0,
          MAX_PATH_CHARS);
      bytes("process_snapshot.processes.anon_bytes", process.getAnonBytes());
      bytes("process_snapshot.processes.swap_bytes", process.getSwapBytes());
      bytes("process_snapshot.processes.hot_bytes", process.getHotBytes());
      pids[i] = process.getPid();
    }
    // One pid under two scores could get a protected process killed as a cached one.
    Arrays.sort(pids);
    for (int i = 1; i < pids.length; i++) {
      if (pids[i] == pids[i - 1]) {
        throw new InvalidMessageException(
            "process_snapshot.processes.pid", pids[i] + " is listed twice");
      }
    }
  }

  static void checkSample(MemorySample sample) {
    if (!sample.hasFreeBytes() || !sample.hasFileBytes()) {
      throw new InvalidMessageException("memory_sample", "needs free_bytes and file_bytes");
    }
    bytes("memory_sample.free_bytes", sample.getFreeBytes());
    bytes("memory_sample.file_bytes", sample.getFileBytes());
    bytes("memory_sample.anon_bytes", sample.getAnonBytes());
    bytes("memory_sample.swap_total_bytes", sample.getSwapTotalBytes());
    range(
        "memory_sample.swap_free_bytes", sample.getSwapFreeBytes(), 0, sample.getSwapTotalBytes());
    bytes("memory_sample.zram_bytes", sample.getZramBytes());
    bytes("memory_sample.high_watermark_bytes", sample.getHighWatermarkBytes());
    range("memory_sample.allocated_pages", sample.getAllocatedPages(), 0, Long.MAX_VALUE);
    range("memory_sample.refaulted_pages", sample.getRefaultedPages(), 0, Long.MAX_VALUE);
    range("memory_sample.stall_us", sample.getStallUs(), 0, Long.MAX_VALUE);
  }

  private static void checkOutcome(PreloadOutcome outcome) {
    app("preload_outcome.app", outcome.getApp());
    bytes("preload_outcome.loaded_bytes", outcome.getLoadedBytes());
    range("preload_outcome.used_bytes", outcome.getUsedBytes(), 0, outcome.getLoadedBytes());
    range("preload_outcome.stale_files", outcome.getStaleFiles(), 0, Integer.MAX_VALUE);
    bytes("preload_outcome.stale_bytes", outcome.getStaleBytes());
  }

  static void checkProfile(LaunchProfile profile) {
    version("launch_profile.format_version", profile.getFormatVersion(), StoredFormat.PROFILE);
    app("launch_profile.app", profile.getApp());
    range("launch_profile.launch_count", profile.getLaunchCount(), 1, 1_000_000);
    bytes("launch_profile.anon_bytes", profile.getAnonBytes());
    range("launch_profile.files count", profile.getFilesCount(), 0, MAX_RANGES);
    range("launch_profile.ranges count", profile.getRangesCount(), 0, MAX_RANGES);
    for (ProfiledFile file : profile.getFilesList()) {
      range("launch_profile.files.path length", file.getPath().length(), 1, MAX_PATH_CHARS);
      if (file.getPath().indexOf('\0') >= 0) {
        throw new InvalidMessageException(
            "launch_profile.files.path", "holds a zero byte, which no file's name does");
      }
      bytes("launch_profile.files.size_bytes", file.getSizeBytes());
    }
    for (ProfiledRange read : profile.getRangesList()) {
      range(
          "launch_profile.ranges.file_index", read.getFileIndex(), 0, profile.getFilesCount() - 1L);
      long sizeBytes = profile.getFiles(read.getFileIndex()).getSizeBytes();
      // A range may run past the end of its file: tracers report whole pages.
      range("launch_profile.ranges.offset_bytes", read.getOffsetBytes(), 0, sizeBytes - 1);
      range("launch_profile.ranges.length_bytes", read.getLengthBytes(), 1, Bounds.MAX_BYTES);
      range("launch_profile.ranges.read_count", read.getReadCount(), 1, profile.getLaunchCount());
    }
  }
}
