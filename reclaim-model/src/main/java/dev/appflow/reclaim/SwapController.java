package dev.appflow.reclaim;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.proto.ReasonCode.REASON_CODE_APP_RETURNED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_FINISHED;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_LEARN;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PREFETCH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_STOP;
import static dev.appflow.reclaim.Stay.NEVER;

import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.api.internal.OomScores;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.Reason;
import dev.appflow.proto.SwapCheckpoint;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Guides the swapping of background apps, so that they return quickly (Fleet, section 5.3).
 *
 * <pre>
 *          start_after_ms                  intent      first frame      stop_after_ms
 * leaves -----------------> page out, ---> prefetch ---> learn ------> stop
 *                           refresh
 * </pre>
 *
 * <p>Tell it of snapshots, deaths and launches. Call {@link #stopsDue} at {@link #nextStopMs}, and
 * {@link #round} at {@link #nextRoundMs} unless a launch is under way. With {@code swap.enabled}
 * off it decides nothing. Times must not decrease. Not thread-safe.
 */
public final class SwapController {
  /** Rounds are at least this far apart, so that a sample shows what the last one did. */
  private static final long ROUND_MS = 1000;

  private static final long MAX_SAMPLE_AGE_MS = 2000;

  /**
   * What a round decided.
   *
   * @param killInstead why the app that it names should die rather than be swapped, if one should
   */
  public record Round(List<Decision> decisions, Optional<Reason> killInstead) {}

  private static final Round NOTHING = new Round(List.of(), Optional.empty());

  private final Config config;
  private final FlashBudget flash;

  /** By pid, least recently used first. */
  private Map<Integer, Stay> stays = new LinkedHashMap<>();

  private long roundAtMs;
  private long refreshAtMs;
  private long lastRoundMs;

  /**
   * Creates a controller that knows of no process.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config is invalid
   */
  public SwapController(Config config) {
    this.config = Validation.checkConfig(config);
    flash = new FlashBudget(config);
  }

  /**
   * Begins the stay of each process that is newly idle, and suspends that of each that is busy.
   *
   * @param onScreen the app that is in use whatever its scores say, if there is one
   */
  public void update(long nowMs, ProcessSnapshot snapshot, @Nullable AppId onScreen) {
    if (!config.getSwap().getEnabled()) {
      return;
    }
    Map<Integer, Stay> before = stays;
    stays = new LinkedHashMap<>();
    for (ProcessInfo process : snapshot.getProcessesList()) {
      Stay stay = before.get(process.getPid());
      stay = stay != null && stay.process().getApp().equals(process.getApp()) ? stay : null;
      boolean idle =
          OomScores.isIdle(process.getOomScoreAdj())
              && !process.getPlayingOrNavigating()
              && !process.getApp().equals(onScreen);
      if (idle && (stay == null || stay.hasReturned() || stay.startsAtMs == NEVER)) {
        stay = new Stay(process, nowMs + config.getSwap().getStartAfterMs());
      } else if (stay == null) {
        continue;
      }
      stay.update(nowMs, process);
      stay.startsAtMs = idle ? stay.startsAtMs : NEVER;
      stays.put(process.getPid(), stay);
      if (idle) {
        roundNoLaterThan(stay.startsAtMs > lastRoundMs ? stay.startsAtMs : refreshAtMs);
      }
    }
  }

  /** Forgets a process. */
  public void died(ProcessDied death) {
    Stay stay = stays.get(death.getPid());
    if (stay != null && stay.process().getApp().equals(death.getApp())) {
      stays.remove(death.getPid());
    }
  }

  /** Returns a prefetch for each guided process of the app, the main one first. */
  public List<Decision> launchStarted(long nowMs, AppId app) {
    List<Decision> decisions = new ArrayList<>();
    for (Stay stay : stays.values()) {
      if (stay.process().getApp().equals(app)) {
        stay.stopsAtMs = nowMs + config.getSwap().getStopAfterMs();
        stay.launching = stay.isGuided();
        if (stay.launching) {
          int place = ProcessTable.isMain(stay.process()) ? 0 : decisions.size();
          decisions.add(place, stay.advise(SWAP_ADVICE_PREFETCH, returned(stay)));
        }
      }
    }
    return decisions;
  }

  /**
   * Ends a launch, however it ended.
   *
   * @param drawn whether it reached its first frame; only then is there something to learn
   */
  public List<Decision> launchEnded(long nowMs, AppId app, boolean drawn) {
    List<Decision> decisions = new ArrayList<>();
    for (Stay stay : stays.values()) {
      if (stay.launching && stay.process().getApp().equals(app)) {
        stay.launching = false;
        if (drawn) {
          decisions.add(stay.advise(SWAP_ADVICE_LEARN, because(REASON_CODE_LAUNCH_FINISHED)));
        }
      }
    }
    // It has used up room, and its reclaim may have taken other apps' hot pages.
    roundNoLaterThan(nowMs + ROUND_MS);
    refreshAtMs = Math.min(refreshAtMs, nowMs);
    return decisions;
  }

  /** Ends the stays of processes that returned {@code stop_after_ms} ago and have been drawn. */
  public List<Decision> stopsDue(long nowMs) {
    if (nowMs < nextStopMs()) {
      return List.of();
    }
    List<Decision> decisions = new ArrayList<>();
    for (Iterator<Stay> it = stays.values().iterator(); it.hasNext(); ) {
      Stay stay = it.next();
      if (stay.stopsAtMs <= nowMs && !stay.launching) {
        it.remove();
        if (stay.isGuided()) {
          decisions.add(stay.advise(SWAP_ADVICE_STOP, returned(stay)));
        }
      }
    }
    return decisions;
  }

  /** Returns when {@link #stopsDue} next has work, or {@link Long#MAX_VALUE}. */
  public long nextStopMs() {
    long atMs = NEVER;
    for (Stay stay : stays.values()) {
      atMs = stay.launching ? atMs : Math.min(atMs, stay.stopsAtMs);
    }
    return atMs;
  }

  /** Decides what to page out and to refresh; or nothing, before {@link #nextRoundMs}. */
  public Round round(long nowMs, MemoryState memory, Outlook outlook) {
    if (nowMs < nextRoundMs()) {
      return NOTHING;
    }
    boolean fresh = memory.timeMs() > lastRoundMs && nowMs - memory.timeMs() <= MAX_SAMPLE_AGE_MS;
    lastRoundMs = nowMs;
    boolean refresh = nowMs >= refreshAtMs;
    refreshAtMs = refresh ? nowMs + config.getSwap().getRefreshIntervalMs() : refreshAtMs;
    roundAtMs = NEVER;
    List<Stay> settled = new ArrayList<>();
    for (Stay stay : stays.values()) {
      if (stay.startsAtMs > nowMs) {
        roundNoLaterThan(stay.startsAtMs);
      } else if (!stay.hasReturned()) {
        settled.add(stay);
      }
    }
    if (!fresh) {
      roundNoLaterThan(refreshAtMs);
      return NOTHING;
    }
    SwapRound round = new SwapRound(config, nowMs, memory, outlook, flash, settled);
    if (refresh) {
      round.refresh();
    }
    Optional<Reason> killInstead = round.pageOut();
    if (round.isUnfinished()) {
      roundNoLaterThan(nowMs);
    } else if (round.mayHaveMore()) {
      roundNoLaterThan(refreshAtMs);
    }
    return new Round(round.decisions(), killInstead);
  }

  /** Returns when the next {@link #round} is due, or {@link Long#MAX_VALUE} if none is. */
  public long nextRoundMs() {
    return stays.isEmpty() ? NEVER : Math.max(roundAtMs, lastRoundMs + ROUND_MS);
  }

  /** Returns its part of an engine's checkpoint. */
  @Internal
  public SwapCheckpoint checkpoint() {
    SwapCheckpoint.Builder saved =
        SwapCheckpoint.newBuilder()
            .setRoundAtMs(roundAtMs)
            .setRefreshAtMs(refreshAtMs)
            .setLastRoundMs(lastRoundMs)
            .setFlash(flash.checkpoint());
    stays.values().forEach(stay -> saved.addStays(stay.checkpoint()));
    return saved.build();
  }

  /** Makes a new instance go on from a valid {@link #checkpoint}. */
  @Internal
  public void restore(SwapCheckpoint saved) {
    saved.getStaysList().forEach(stay -> stays.put(stay.getProcess().getPid(), Stay.restore(stay)));
    roundAtMs = saved.getRoundAtMs();
    refreshAtMs = saved.getRefreshAtMs();
    lastRoundMs = saved.getLastRoundMs();
    flash.restore(saved.getFlash());
  }

  private void roundNoLaterThan(long atMs) {
    roundAtMs = Math.min(roundAtMs, atMs);
  }

  private static Reason.Builder returned(Stay stay) {
    return because(REASON_CODE_APP_RETURNED, figure("swapped_bytes", stay.swappedBytes()));
  }
}
