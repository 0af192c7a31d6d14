package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.api.internal.Reasons.notice;
import static dev.appflow.proto.ReasonCode.REASON_CODE_DEMAND_NOT_COVERED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_FILE_PAGES_EXHAUSTED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_WILL_NOT_FIT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_ROOM_FOR_LAUNCH_FILES;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_FULL;
import static dev.appflow.proto.ReasonCode.REASON_CODE_THRASHING;

import dev.appflow.kill.Victims;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillConfig;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.RoomMakerCheckpoint;
import dev.appflow.reclaim.MemoryState;
import java.util.ArrayList;
import java.util.List;

/** Decides when memory is short by more than reclaim can supply, so that apps must die for it. */
final class RoomMaker {
  /** No app is killed on the word of an older sample. */
  private static final long MAX_SAMPLE_AGE_MS = 2000;

  /** Trouble that lasts this long is more than a launch's passing refaults, or a dip. */
  private static final long PERSISTENT_MS = 2000;

  private static final long NEVER = Long.MAX_VALUE;

  private final KillConfig config;
  private final DyingProcesses dying;
  private final Killer killer;
  private long troubleSinceMs = NEVER;
  private boolean saidNotCovered;

  RoomMaker(KillConfig config, DyingProcesses dying, Killer killer) {
    this.config = config;
    this.dying = dying;
    this.killer = killer;
  }

  /**
   * What a launch will take.
   *
   * @param othersBytes what launches just before it have yet to take
   */
  record Demand(AppId app, long anonBytes, long fileBytes, long othersBytes) {
    long ownBytes() {
      return anonBytes + fileBytes;
    }
  }

  /**
   * Kills for a launch. Its anonymous memory must be found. Room for its files, and leaving the
   * file reserve whole, only make it faster, so they are worth just a few idle apps.
   *
   * @return the memory that the launch can then have, which may be more or less than it needs
   */
  long forLaunch(long nowMs, MemoryState memory, Demand demand, List<Decision> out) {
    // A cache that thrashes has nothing to give.
    long unusableBytes = memory.thrashing() ? Math.max(0, memory.droppableBytes()) : 0;
    long roomBytes =
        memory.roomBytes()
            - unusableBytes
            + memory.swappableBytes()
            + dying.bytes()
            - demand.othersBytes();
    boolean fitsAsItIs =
        demand.ownBytes() <= Math.max(0, memory.spareBytes() - demand.othersBytes());
    boolean allowed = config.getEnabled() && config.getAheadOfLaunch();
    boolean reclaimSuffices = demand.ownBytes() <= roomBytes - memory.fileReserveBytes();
    if (fitsAsItIs || reclaimSuffices || !allowed || nowMs - memory.timeMs() > MAX_SAMPLE_AGE_MS) {
      return roomBytes;
    }
    List<RankedApp> candidates = candidates(nowMs);
    List<RankedApp> idle = new ArrayList<>(candidates);
    idle.removeIf(app -> app.getTier() != KillTier.KILL_TIER_IDLE);
    // A launch answers for its own demand at most, not for a deficit that it found.
    long shortBytes = demand.anonBytes() - Math.max(0, roomBytes);
    for (long reserveBytes : new long[] {memory.fileReserveBytes(), 0}) {
      long bytes = demand.ownBytes() - Math.max(0, roomBytes - reserveBytes);
      if (bytes <= 0) {
        return roomBytes;
      }
      List<RankedApp> victims = Victims.fewest(idle, bytes);
      if (!victims.isEmpty() && victims.size() <= config.getMaxVictimsForSpeed()) {
        ReasonCode cause =
            shortBytes > 0 ? REASON_CODE_LAUNCH_WILL_NOT_FIT : REASON_CODE_ROOM_FOR_LAUNCH_FILES;
        Reason.Builder reason =
            reason(memory, cause, demand).addFigures(figure("short_bytes", bytes));
        killer.kill(nowMs, victims, candidates, reason, out);
        return roomBytes + freedBytes(victims);
      }
    }
    if (shortBytes <= 0) {
      return roomBytes;
    }
    saidNotCovered = false;
    Reason.Builder reason = reason(memory, REASON_CODE_LAUNCH_WILL_NOT_FIT, demand);
    return roomBytes + freeOrSaySo(nowMs, candidates, shortBytes, reason, out);
  }

  /** Kills when neither file pages nor swap can give more, once earlier deaths have settled. */
  void underPressure(long nowMs, MemoryState memory, List<Decision> out) {
    long shortBytes = -(memory.roomBytes() + memory.swappableBytes());
    boolean exhausted = shortBytes > 0 && (memory.thrashing() || memory.spareBytes() < 0);
    boolean trouble = exhausted || (memory.thrashing() && memory.swappableBytes() == 0);
    troubleSinceMs = trouble && dying.isEmpty() ? Math.min(troubleSinceMs, nowMs) : NEVER;
    saidNotCovered &= trouble;
    if (troubleSinceMs == NEVER || !config.getEnabled() || !config.getUnderPressure()) {
      return;
    }
    boolean persistent = nowMs - troubleSinceMs >= PERSISTENT_MS;
    if (exhausted && (persistent || memory.stalling())) {
      ReasonCode cause =
          memory.swapFull() ? REASON_CODE_SWAP_FULL : REASON_CODE_FILE_PAGES_EXHAUSTED;
      freeOrSaySo(nowMs, candidates(nowMs), shortBytes, memory.reason(cause), out);
    } else if (persistent) {
      // The cache is all in use, however large it looks. By how much is unknown: try one app.
      freeOrSaySo(nowMs, candidates(nowMs), 1, memory.reason(REASON_CODE_THRASHING), out);
    }
  }

  RoomMakerCheckpoint checkpoint() {
    return RoomMakerCheckpoint.newBuilder()
        .setTroubleSinceMs(troubleSinceMs)
        .setSaidNotCovered(saidNotCovered)
        .build();
  }

  void restore(RoomMakerCheckpoint saved) {
    troubleSinceMs = saved.getTroubleSinceMs();
    saidNotCovered = saved.getSaidNotCovered();
  }

  /**
   * If killing them all would not help, none is killed: lmkd has the ranking, should it need it.
   */
  private long freeOrSaySo(
      long nowMs,
      List<RankedApp> candidates,
      long bytes,
      Reason.Builder reason,
      List<Decision> out) {
    reason.addFigures(figure("short_bytes", bytes));
    List<RankedApp> victims = Victims.fewest(candidates, bytes);
    killer.kill(nowMs, victims, candidates, reason, out);
    if (victims.isEmpty() && !saidNotCovered) {
      saidNotCovered = true;
      reason.addFigures(figure("killable_bytes", freedBytes(candidates)));
      out.add(notice(reason.setCode(REASON_CODE_DEMAND_NOT_COVERED)));
    }
    return freedBytes(victims);
  }

  private List<RankedApp> candidates(long nowMs) {
    return killer.candidates(nowMs, config.getMinVictimBytes());
  }

  private static Reason.Builder reason(MemoryState memory, ReasonCode cause, Demand demand) {
    return memory
        .reason(cause)
        .setApp(demand.app())
        .addFigures(figure("demand_bytes", demand.ownBytes()));
  }

  private static long freedBytes(List<RankedApp> apps) {
    return apps.stream().mapToLong(RankedApp::getFreedNowBytes).sum();
  }
}
