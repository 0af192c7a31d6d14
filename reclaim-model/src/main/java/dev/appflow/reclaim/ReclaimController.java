package dev.appflow.reclaim;

import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_STANDARD;

import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.ReclaimCheckpoint;
import dev.appflow.proto.ReclaimConfig;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.SetReclaimMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Chooses the reclaim mode, and how much memory to keep free.
 *
 * <p>Tell it of launches, and call {@link #decide} after each of those, after each sample, and at
 * {@link #wakeAtMs}. Times must not decrease. Not thread-safe.
 */
public final class ReclaimController {
  /** Targets move in this many steps, so that not every sample yields a decision. */
  private static final int TARGET_STEPS = 4;

  /** Rates older than this many sample intervals say nothing about the present. */
  private static final int FRESH_INTERVALS = 5;

  private static final long REBALANCE_POLL_MS = 1000;

  private final ReclaimConfig config;
  private final PhaseDetector detector;
  private final Map<AppId, Long> demandBytes = new LinkedHashMap<>();
  private boolean demandIsNew;
  private boolean armed;
  private long lastDecideMs;
  private ReclaimMode sentMode = RECLAIM_MODE_STANDARD;
  private long sentTargetBytes;
  private long sentAtMs;

  /**
   * Creates a controller in the standard mode.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config is invalid
   */
  public ReclaimController(Config config) {
    this.config = Validation.checkConfig(config).getReclaim();
    detector = new PhaseDetector(this.config);
  }

  /**
   * Announces a launch that will allocate this much. If that is not free, the mode arms at once.
   */
  public void launchStarted(AppId app, long bytes) {
    demandBytes.put(app, bytes);
    demandIsNew = true;
  }

  /** Withdraws a launch's demand, however the launch ended. */
  public void launchEnded(AppId app) {
    demandBytes.remove(app);
    armed &= !demandBytes.isEmpty();
  }

  /**
   * Returns a {@code SetReclaimMode} if the mode or target should change, or its lease is due for
   * renewal. With {@code reclaim.enabled} off, it tracks pressure but decides nothing.
   */
  public Optional<Decision> decide(long nowMs, MemoryState memory) {
    // Judged once: later samples already show part of the demand as allocated.
    armed |= demandIsNew && totalDemandBytes() > Math.max(0, memory.spareBytes());
    demandIsNew = false;
    boolean fresh = nowMs - memory.timeMs() <= FRESH_INTERVALS * config.getSampleIntervalMs();
    detector.update(nowMs, memory, fresh, armed);
    lastDecideMs = nowMs;
    if (!config.getEnabled()) {
      return Optional.empty();
    }

    // A target set from an old sample could drive the file cache through its floor.
    boolean blind = nowMs - memory.timeMs() >= config.getLeaseMs();
    ReclaimMode mode = detector.mode();
    long targetBytes = blind ? 0 : freeTargetBytes(memory);
    boolean renew = holdsLease() && nowMs - sentAtMs >= config.getLeaseMs() / 3;
    if (mode == sentMode && targetBytes == sentTargetBytes && !renew) {
      return Optional.empty();
    }
    boolean routine = mode == RECLAIM_MODE_STANDARD && mode == sentMode && !underPressure();
    Reason.Builder reason =
        memory.reason(routine ? ReasonCode.REASON_CODE_KEEP_HEADROOM : detector.cause());
    if (armed) {
      reason.addFigures(figure("demand_bytes", totalDemandBytes()));
    }
    sentMode = mode;
    sentTargetBytes = targetBytes;
    sentAtMs = nowMs;
    return Optional.of(
        Decision.newBuilder()
            .setReason(reason)
            .setSetReclaimMode(
                SetReclaimMode.newBuilder()
                    .setMode(mode)
                    .setFreeTargetBytes(targetBytes)
                    .setLeaseMs(config.getLeaseMs()))
            .build());
  }

  /** Returns whether the last {@link #decide} found pressure, or its calm period still running. */
  public boolean underPressure() {
    return detector.underPressure();
  }

  /** Returns when the next sample is due, or {@link Long#MAX_VALUE} if none is. */
  public long wakeAtMs() {
    if (underPressure()) {
      return lastDecideMs + config.getSampleIntervalMs();
    }
    if (sentMode != RECLAIM_MODE_STANDARD) {
      return lastDecideMs + REBALANCE_POLL_MS;
    }
    return holdsLease() ? sentAtMs + config.getLeaseMs() / 2 : Long.MAX_VALUE;
  }

  /** Returns its part of an engine's checkpoint. */
  @Internal
  public ReclaimCheckpoint checkpoint() {
    return ReclaimCheckpoint.newBuilder()
        .setDetector(detector.checkpoint())
        .addAllDemands(AppAmounts.checkpoint(demandBytes))
        .setDemandIsNew(demandIsNew)
        .setArmed(armed)
        .setLastDecideMs(lastDecideMs)
        .setSentMode(sentMode)
        .setSentTargetBytes(sentTargetBytes)
        .setSentAtMs(sentAtMs)
        .build();
  }

  /** Makes a new instance go on from a valid {@link #checkpoint}. */
  @Internal
  public void restore(ReclaimCheckpoint saved) {
    detector.restore(saved.getDetector());
    AppAmounts.restore(saved.getDemandsList(), demandBytes);
    demandIsNew = saved.getDemandIsNew();
    armed = saved.getArmed();
    lastDecideMs = saved.getLastDecideMs();
    sentMode = saved.getSentMode();
    sentTargetBytes = saved.getSentTargetBytes();
    sentAtMs = saved.getSentAtMs();
  }

  /**
   * The headroom, as far as reclaim can reach. It does not grow with a launch's demand: reclaim has
   * only to stay ahead, and freeing it all at once would empty the cache that the launch reads.
   */
  private long freeTargetBytes(MemoryState memory) {
    long reachableBytes = memory.roomBytes();
    if (detector.mode() != RECLAIM_MODE_EFFICIENCY_FIRST) {
      reachableBytes += memory.swappableBytes();
    }
    if (!underPressure()) {
      reachableBytes -= memory.fileReserveBytes();
    }
    long stepBytes = Math.max(1, config.getHeadroomBytes() / TARGET_STEPS);
    long spareBytes = Math.min(config.getHeadroomBytes(), reachableBytes / stepBytes * stepBytes);
    return spareBytes > 0 ? memory.sample().getHighWatermarkBytes() + spareBytes : 0;
  }

  private long totalDemandBytes() {
    return demandBytes.values().stream().mapToLong(Long::longValue).sum();
  }

  private boolean holdsLease() {
    return sentMode != RECLAIM_MODE_STANDARD || sentTargetBytes > 0;
  }
}
