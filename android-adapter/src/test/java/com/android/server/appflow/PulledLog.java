package com.android.server.appflow;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.api.AppIds;
import dev.appflow.engine.LogReplay;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LaunchStarted;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** What the engine heard and decided, by a replay of the log that the shell command gives. */
record PulledLog(List<Event> events, List<Decision> decisions) {
  static PulledLog from(HostedPhone phone) {
    return of(phone.cmd("log").out());
  }

  /** Fails unless every decision is reproduced. */
  static PulledLog of(byte[] file) {
    PulledLog log = new PulledLog(new ArrayList<>(), new ArrayList<>());
    try {
      LogReplay.Result result =
          LogReplay.run(
              EventLog.parseFrom(file),
              step -> {
                log.events.add(step.event());
                log.decisions.addAll(step.decisions().getDecisionsList());
              });
      assertThat(result.firstDifference()).isEmpty();
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
    return log;
  }

  List<Decision> decisions(Predicate<Decision> kind) {
    return decisions.stream().filter(kind).toList();
  }

  /** Returns the launches and deaths, a few words each. */
  List<String> story() {
    return events.stream().map(PulledLog::tell).filter(line -> !line.isEmpty()).toList();
  }

  private static String tell(Event event) {
    return switch (event.getKindCase()) {
      case LAUNCH_STARTED -> {
        LaunchStarted launch = event.getLaunchStarted();
        String how =
            launch.getPassingThrough() ? "through" : word(launch.getKind(), "LAUNCH_KIND_");
        yield how + " " + AppIds.describe(launch.getApp());
      }
      case LAUNCH_FINISHED ->
          (event.getLaunchFinished().getCancelled() ? "cancelled " : "drawn ")
              + AppIds.describe(event.getLaunchFinished().getApp());
      case PROCESS_DIED ->
          word(event.getProcessDied().getCause(), "DEATH_CAUSE_")
              + " death of "
              + AppIds.describe(event.getProcessDied().getApp());
      default -> "";
    };
  }

  private static String word(Enum<?> value, String prefix) {
    return value.name().substring(prefix.length()).toLowerCase(Locale.ROOT);
  }
}
