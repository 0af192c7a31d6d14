package dev.appflow.workbench.explain;

import static dev.appflow.api.AppIds.describe;

import dev.appflow.api.Explanations;
import dev.appflow.engine.LogReplay.Step;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LogEntry;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessDied;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Puts events, their times and a replay's differences into words. */
public final class EventWords {
  private static final DateTimeFormatter LOCAL_TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private EventWords() {}

  /** Returns a time since boot as hours, minutes and seconds. */
  public static String time(long timeMs) {
    Duration time = Duration.ofMillis(timeMs).abs();
    return String.format(
        Locale.ROOT,
        "%s%d:%02d:%02d.%03d",
        timeMs < 0 ? "-" : "",
        time.toHours(),
        time.toMinutesPart(),
        time.toSecondsPart(),
        time.toMillisPart());
  }

  public static String of(Event event) {
    return switch (event.getKindCase()) {
      case LAUNCH_STARTED -> started(event.getLaunchStarted());
      case LAUNCH_FINISHED -> finished(event.getLaunchFinished());
      case APP_BACKGROUNDED -> describe(event.getAppBackgrounded().getApp()) + " left the screen";
      case PROCESS_SNAPSHOT ->
          "snapshot, processes=" + event.getProcessSnapshot().getProcessesCount();
      case PROCESS_DIED -> died(event.getProcessDied());
      case MEMORY_SAMPLE -> sample(event.getMemorySample());
      case LAUNCH_PROFILE ->
          "profile of "
              + describe(event.getLaunchProfile().getApp())
              + ", ranges="
              + event.getLaunchProfile().getRangesCount();
      case PACKAGE_CHANGED ->
          "package "
              + describe(event.getPackageChanged().getApp())
              + ": "
              + words(event.getPackageChanged().getChange(), "PACKAGE_CHANGE_");
      case PRELOAD_OUTCOME -> outcome(event.getPreloadOutcome());
      case TICK -> "tick";
      case BOOTED -> "booted";
      case KIND_NOT_SET -> "an event that this release does not know";
    };
  }

  /** Says how the answer to an event that was not reproduced differs from the device's. */
  public static String difference(Step step) {
    Decisions here = step.decisions();
    LogEntry there = step.recorded();
    if (there.hasFault()) {
      return "the device's engine had a fault: " + there.getFault();
    }
    int number = step.matching() + 1;
    if (step.matching() < here.getDecisionsCount()) {
      return "the device did not make decision "
          + number
          + ": "
          + Explanations.explain(here.getDecisions(step.matching()));
    }
    if (step.matching() < there.getFingerprintsCount()) {
      return "the replay lacks the device's decision " + number;
    }
    return "wake_after_ms was "
        + (there.hasWakeAfterMs() ? Long.toString(there.getWakeAfterMs()) : "unset")
        + " on the device, and is "
        + (here.hasWakeAfterMs() ? Long.toString(here.getWakeAfterMs()) : "unset")
        + " here";
  }

  private static String started(LaunchStarted launch) {
    String kind =
        launch.getKind() == LaunchKind.LAUNCH_KIND_UNSPECIFIED
            ? ""
            : words(launch.getKind(), "LAUNCH_KIND_") + " ";
    return kind
        + "launch of "
        + describe(launch.getApp())
        + (launch.getPassingThrough() ? ", passing through" : "")
        + (launch.hasLocalTimeMs()
            ? ", local time " + LOCAL_TIME.format(Instant.ofEpochMilli(launch.getLocalTimeMs()))
            : "");
  }

  private static String finished(LaunchFinished finish) {
    return (finish.hasApp()
            ? "launch of " + describe(finish.getApp())
            : "launch " + finish.getLaunchId())
        + (finish.getCancelled() ? " cancelled" : " finished");
  }

  private static String died(ProcessDied death) {
    return "pid "
        + death.getPid()
        + " of "
        + describe(death.getApp())
        + " died: "
        + words(death.getCause(), "DEATH_CAUSE_");
  }

  private static String sample(MemorySample sample) {
    return "memory sample, free_bytes="
        + sample.getFreeBytes()
        + ", file_bytes="
        + sample.getFileBytes();
  }

  private static String outcome(PreloadOutcome outcome) {
    return "preload of "
        + describe(outcome.getApp())
        + " ended, loaded_bytes="
        + outcome.getLoadedBytes()
        + (outcome.hasUsedBytes() ? ", used_bytes=" + outcome.getUsedBytes() : "")
        + ", stale_files="
        + outcome.getStaleFiles();
  }

  private static String words(Enum<?> value, String prefix) {
    return key(value, prefix).replace('_', ' ');
  }

  /** Returns a constant of the schema as JSON names it. */
  public static String key(Enum<?> value, String prefix) {
    return value.name().substring(prefix.length()).toLowerCase(Locale.ROOT);
  }
}
