package dev.appflow.reclaim;

import static dev.appflow.proto.ReasonCode.REASON_CODE_ALLOCATION_BURST;
import static dev.appflow.proto.ReasonCode.REASON_CODE_FILE_PAGES_EXHAUSTED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_KEEP_HEADROOM;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_WILL_NOT_FIT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_PRESSURE_SUBSIDED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_REBALANCED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_STALLING;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_FULL;
import static dev.appflow.proto.ReasonCode.REASON_CODE_THRASHING;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_REBALANCING;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_STANDARD;

import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.ReclaimCheckpoint;
import dev.appflow.proto.ReclaimConfig;
import dev.appflow.proto.ReclaimMode;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of reclaim modes (AppFlow, section 4.2.1).
 *
 * <pre>
 *            pressure                     calm, or file pages run out
 * standard ------------> efficiency-first ---------------------------> rebalancing
 *     ^                                                                     |
 *     +--------- file cache restored, time up, or swap runs out ------------+
 * </pre>
 *
 * <p>Pressure is a burst (little free memory and fast allocation), a launch that will not fit, or
 * stalls. Three margins stop the mode from flapping: a burst goes on down to half the rate that
 * began it, pressure must stay away for {@code calm_ms}, and file pages that ran out must recover
 * to a quarter above the floor.
 */
final class PhaseDetector {
  private final ReclaimConfig config;
  private ReclaimMode mode = RECLAIM_MODE_STANDARD;
  private ReasonCode cause = REASON_CODE_KEEP_HEADROOM;
  private boolean underPressure;
  private boolean filesRanOut;
  private long lastPressureMs;
  private long rebalanceUntilMs;
  private long fileBytesBeforePressure;

  PhaseDetector(ReclaimConfig config) {
    this.config = config;
  }

  /**
   * Moves to the mode that this moment calls for.
   *
   * @param fresh whether the state's rates still describe the present
   * @param armed whether a launch that will not fit is under way
   */
  void update(long nowMs, MemoryState memory, boolean fresh, boolean armed) {
    ReasonCode pressure = fresh ? measuredPressure(memory) : null;
    if (armed) {
      pressure = REASON_CODE_LAUNCH_WILL_NOT_FIT;
    }
    boolean thrashing = fresh && memory.thrashing();
    long marginBytes = filesRanOut ? config.getFileFloorBytes() / 4 : 0;
    filesRanOut = thrashing || memory.droppableBytes() <= marginBytes;

    if (pressure != null) {
      if (!underPressure) {
        fileBytesBeforePressure = memory.sample().getFileBytes();
      }
      underPressure = true;
      lastPressureMs = nowMs;
      if (filesRanOut) {
        rebalance(memory, thrashing ? REASON_CODE_THRASHING : REASON_CODE_FILE_PAGES_EXHAUSTED);
      } else {
        enter(RECLAIM_MODE_EFFICIENCY_FIRST, pressure);
      }
    } else if (underPressure && nowMs - lastPressureMs >= config.getCalmMs()) {
      underPressure = false;
      rebalanceUntilMs = nowMs + config.getMaxRebalanceMs();
      if (mode != RECLAIM_MODE_STANDARD) {
        rebalance(memory, REASON_CODE_PRESSURE_SUBSIDED);
      }
    } else if (mode == RECLAIM_MODE_EFFICIENCY_FIRST && filesRanOut) {
      rebalance(memory, REASON_CODE_FILE_PAGES_EXHAUSTED);
    } else if (mode == RECLAIM_MODE_REBALANCING) {
      if (!memory.canSwap()) {
        enter(RECLAIM_MODE_STANDARD, REASON_CODE_SWAP_FULL);
      } else if (!underPressure && rebalanced(nowMs, memory)) {
        enter(RECLAIM_MODE_STANDARD, REASON_CODE_REBALANCED);
      }
    }
  }

  private @Nullable ReasonCode measuredPressure(MemoryState memory) {
    if (memory.thrashing()) {
      return REASON_CODE_THRASHING;
    }
    long burstRate = config.getBurstBytesPerSecond() / (underPressure ? 2 : 1);
    if (memory.sample().getFreeBytes() < config.getLowFreeBytes()
        && memory.allocatedBytesPerSecond() > burstRate) {
      return REASON_CODE_ALLOCATION_BURST;
    }
    return memory.stalling() ? REASON_CODE_STALLING : null;
  }

  private boolean rebalanced(long nowMs, MemoryState memory) {
    return nowMs >= rebalanceUntilMs || memory.sample().getFileBytes() >= fileBytesBeforePressure;
  }

  private void rebalance(MemoryState memory, ReasonCode why) {
    if (memory.canSwap()) {
      enter(RECLAIM_MODE_REBALANCING, why);
    } else {
      enter(RECLAIM_MODE_STANDARD, memory.swapFull() ? REASON_CODE_SWAP_FULL : why);
    }
  }

  private void enter(ReclaimMode next, ReasonCode why) {
    mode = next;
    cause = why;
  }

  ReclaimMode mode() {
    return mode;
  }

  ReasonCode cause() {
    return cause;
  }

  boolean underPressure() {
    return underPressure;
  }

  ReclaimCheckpoint.PhaseDetector checkpoint() {
    return ReclaimCheckpoint.PhaseDetector.newBuilder()
        .setMode(mode)
        .setCause(cause)
        .setUnderPressure(underPressure)
        .setFilesRanOut(filesRanOut)
        .setLastPressureMs(lastPressureMs)
        .setRebalanceUntilMs(rebalanceUntilMs)
        .setFileBytesBeforePressure(fileBytesBeforePressure)
        .build();
  }

  void restore(ReclaimCheckpoint.PhaseDetector saved) {
    enter(saved.getMode(), saved.getCause());
    underPressure = saved.getUnderPressure();
    filesRanOut = saved.getFilesRanOut();
    lastPressureMs = saved.getLastPressureMs();
    rebalanceUntilMs = saved.getRebalanceUntilMs();
    fileBytesBeforePressure = saved.getFileBytesBeforePressure();
  }
}
