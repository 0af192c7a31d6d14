package dev.appflow.android;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.PreloadPhase;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The decisions that are in force, and the last kills and notices. */
final class StandingOrders {
  private static final int MAX_RECENT = 10;

  record Timed(long timeMs, Decision decision) {}

  private final Map<AppId, Timed> keptWarm = new TreeMap<>(AppIds.ORDER);
  private final Map<AppId, Timed> streams = new TreeMap<>(AppIds.ORDER);
  private final Deque<Timed> recent = new ArrayDeque<>();
  private @Nullable Timed ranking;
  private @Nullable Timed reclaimMode;

  void track(long timeMs, Decision decision) {
    Timed timed = new Timed(timeMs, decision);
    switch (decision.getActionCase()) {
      case KILL_RANKING -> ranking = timed;
      case SET_RECLAIM_MODE -> reclaimMode = timed;
      case PRELOAD ->
          of(decision.getPreload().getPhase()).put(decision.getPreload().getApp(), timed);
      case CANCEL_PRELOAD -> streams.remove(decision.getCancelPreload().getApp());
      case RELEASE -> of(decision.getRelease().getPhase()).remove(decision.getRelease().getApp());
      case KILL, NOTICE -> {
        recent.addLast(timed);
        if (recent.size() > MAX_RECENT) {
          recent.removeFirst();
        }
      }
      default -> {}
    }
  }

  KillRanking killRanking() {
    return ranking == null ? KillRanking.getDefaultInstance() : ranking.decision().getKillRanking();
  }

  Optional<Timed> ranking() {
    return Optional.ofNullable(ranking);
  }

  Optional<Timed> reclaimMode() {
    return Optional.ofNullable(reclaimMode);
  }

  List<Timed> preloads() {
    List<Timed> all = new ArrayList<>(streams.values());
    all.addAll(keptWarm.values());
    return all;
  }

  List<Timed> recent() {
    return List.copyOf(recent);
  }

  private Map<AppId, Timed> of(PreloadPhase phase) {
    return phase == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH ? keptWarm : streams;
  }
}
