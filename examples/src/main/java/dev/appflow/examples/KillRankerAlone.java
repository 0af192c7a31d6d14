package dev.appflow.examples;

import dev.appflow.api.AppIds;
import dev.appflow.api.Explanations;
import dev.appflow.kill.KillRanker;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** With {@code kill-ranker} alone: an app that was opened once goes before an older favourite. */
public final class KillRankerAlone {
  private KillRankerAlone() {}

  public static void main(String[] args) {
    var ranker = new KillRanker(Config.getDefaultInstance());
    List<String> history = new ArrayList<>();
    Collections.nCopies(30, List.of("chat", "mail", "news")).forEach(history::addAll);
    history.addAll(List.of("chat", "scanner", "mail", "news"));
    long nowMs = 0;
    for (String name : history) {
      var app = AppIds.of(0, name);
      nowMs += 600_000;
      ranker.observe(at(nowMs).setLaunchStarted(LaunchStarted.newBuilder().setApp(app)).build());
      ranker.observe(
          at(nowMs + 400).setLaunchFinished(LaunchFinished.newBuilder().setApp(app)).build());
    }

    // Least recently used first, which is Android's order of killing.
    var running =
        ProcessSnapshot.newBuilder()
            .addProcesses(process("chat", 101, 910))
            .addProcesses(process("scanner", 102, 900))
            .addProcesses(process("mail", 103, 700))
            .addProcesses(process("news", 104, 0));
    ranker.observe(at(nowMs + 1000).setProcessSnapshot(running).build());
    for (var app : ranker.rank(nowMs + 1000, /* swapRamShare= */ 1.0 / 3).getAppsList()) {
      System.out.println(Explanations.ranked(app));
    }
  }

  private static Event.Builder at(long timeMs) {
    return Event.newBuilder().setTimeMs(timeMs);
  }

  private static ProcessInfo.Builder process(String name, int pid, int score) {
    return ProcessInfo.newBuilder()
        .setApp(AppIds.of(0, name))
        .setPid(pid)
        .setOomScoreAdj(score)
        .setAnonBytes(200 << 20);
  }
}
