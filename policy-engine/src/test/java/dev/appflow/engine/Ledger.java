package dev.appflow.engine;

import static dev.appflow.api.internal.ProcessTable.pids;
import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.RandomEvents.CONFIG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.Explanations;
import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ReasonCode;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What a device that obeyed the decisions would hold. */
final class Ledger {
  private final Map<AppId, Long> warmBytes = new HashMap<>();
  private final Set<AppId> firstApps = new HashSet<>();
  private final Map<AppId, Long> guardedBytes = new HashMap<>();
  private final Set<Integer> cachedPids = new HashSet<>();
  private final Set<Integer> idlePids = new HashSet<>();

  /** By the pid that makes each so. */
  private final Map<Integer, AppId> protectedApps = new HashMap<>();

  private final Set<Decision.ActionCase> seen = EnumSet.noneOf(Decision.ActionCase.class);

  void check(Event event, Decisions decisions) {
    boolean refused =
        decisions.getDecisionsList().stream()
            .anyMatch(d -> d.getReason().getCode() == ReasonCode.REASON_CODE_INVALID_EVENT);
    if (event.hasProcessSnapshot() && !refused) {
      idlePids.clear();
      protectedApps.clear();
      for (ProcessInfo process : event.getProcessSnapshot().getProcessesList()) {
        if (OomScores.isIdle(process.getOomScoreAdj()) && !process.getPlayingOrNavigating()) {
          idlePids.add(process.getPid());
        }
        if (process.getPlayingOrNavigating()
            || process.getAwaitingResult()
            || process.getOomScoreAdj() < 500) {
          protectedApps.put(process.getPid(), process.getApp());
        }
      }
      cachedPids.clear();
      event.getProcessSnapshot().getProcessesList().stream()
          .filter(p -> p.getOomScoreAdj() >= 900 && p.getOomScoreAdj() <= 999)
          .forEach(p -> cachedPids.add(p.getPid()));
    }
    if (event.hasProcessDied()) {
      protectedApps.remove(event.getProcessDied().getPid(), event.getProcessDied().getApp());
    }
    long limitBeforeBytes = warmLimitBytes();
    for (Decision d : decisions.getDecisionsList()) {
      seen.add(d.getActionCase());
      assertThat(d.getReason().getCode())
          .as(d.getReason().getDetail())
          .isNotEqualTo(ReasonCode.REASON_CODE_ENGINE_FAULT);
      apply(d);
      assertThat(protectedApps.containsValue(d.getKill().getVictim().getApp())).isFalse();
      if (d.getAdviseSwap().hasBytes()) {
        assertThat(idlePids).contains(d.getAdviseSwap().getPid());
      }
      assertThat(Explanations.explain(d)).doesNotContain("unspecified");
      assertThat(sum(warmBytes)).isLessThanOrEqualTo(Math.max(limitBeforeBytes, warmLimitBytes()));
      assertThat(sum(guardedBytes)).isLessThanOrEqualTo(300 * MIB);
      assertThat(warmBytes.keySet().containsAll(d.getTouch().getAppsList())).isTrue();
      assertThat(cachedPids.containsAll(pids(d.getKill().getVictim().getProcessesList()))).isTrue();
      assertThat(d.getKillRanking().getAppsList())
          .allMatch(app -> cachedPids.containsAll(pids(app.getProcessesList())));
    }
    assertThat(sum(warmBytes)).isLessThanOrEqualTo(warmLimitBytes());
  }

  void assertAllReleasedAndEveryActionSeen() {
    assertThat(guardedBytes).isEmpty();
    assertThat(seen)
        .isEqualTo(EnumSet.complementOf(EnumSet.of(Decision.ActionCase.ACTION_NOT_SET)));
  }

  private long warmLimitBytes() {
    PreloadConfig preload = CONFIG.getPreload();
    return preload.getBudgetBytes() + (firstApps.isEmpty() ? 0 : preload.getBootBudgetBytes());
  }

  private static long sum(Map<AppId, Long> bytesByApp) {
    return bytesByApp.values().stream().mapToLong(b -> b).sum();
  }

  private void apply(Decision d) {
    if (d.getPreload().getPhase() == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH) {
      warmBytes.put(d.getPreload().getApp(), d.getPreload().getRanges().getTotalBytes());
      if (d.getReason().getCode() == ReasonCode.REASON_CODE_LIKELY_FIRST_APP) {
        firstApps.add(d.getPreload().getApp());
      } else {
        firstApps.remove(d.getPreload().getApp());
      }
    } else if (d.hasProtect()) {
      guardedBytes.put(d.getProtect().getApp(), d.getProtect().getRanges().getTotalBytes());
    } else if (d.hasRelease()) {
      boolean before = d.getRelease().getPhase() == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
      assertThat((before ? warmBytes : guardedBytes).remove(d.getRelease().getApp())).isNotNull();
      firstApps.retainAll(warmBytes.keySet());
    }
  }
}
