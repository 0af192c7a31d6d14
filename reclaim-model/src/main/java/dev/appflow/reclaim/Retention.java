package dev.appflow.reclaim;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;

import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.api.internal.RangeLists;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Protect;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.Release;
import dev.appflow.proto.RetentionCheckpoint;
import dev.appflow.proto.Touch;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps preloaded pages in memory until they are used (AppFlow, section 4.2.2).
 *
 * <p>Before-launch pages are few and wait long, so they are only touched now and then; reclaim may
 * still take them. During-launch pages are many and wait briefly, so reclaim is told to skip them,
 * on a lease as long as the launch timeout. Not thread-safe.
 */
public final class Retention {
  private final Config config;
  private final Map<AppId, Long> warmBytes = new LinkedHashMap<>();
  private final Map<AppId, Long> protectedBytes = new LinkedHashMap<>();
  private long touchAtMs;

  /**
   * Creates a retention that holds nothing.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config is invalid
   */
  public Retention(Config config) {
    this.config = Validation.checkConfig(config);
  }

  /** Includes an app's before-launch pages in every touch, until {@link #stopKeepingWarm}. */
  public void keepWarm(long nowMs, AppId app, long bytes) {
    if (warmBytes.isEmpty()) {
      touchAtMs = nowMs + config.getPreload().getTouchIntervalMs();
    }
    warmBytes.put(app, bytes);
  }

  /** Returns the {@code Release} of the app's before-launch pages, if they were kept warm. */
  public Optional<Decision> stopKeepingWarm(AppId app, Reason reason) {
    return release(warmBytes, app, PRELOAD_PHASE_BEFORE_LAUNCH, reason);
  }

  /** Returns a {@code Touch} if one is due. Do not call it under pressure: a touch may read. */
  public Optional<Decision> touch(long nowMs) {
    if (nowMs < touchAtMs()) {
      return Optional.empty();
    }
    touchAtMs = nowMs + config.getPreload().getTouchIntervalMs();
    return Optional.of(
        Decision.newBuilder()
            .setReason(
                because(ReasonCode.REASON_CODE_KEEP_WARM, figure("touched_bytes", sum(warmBytes))))
            .setTouch(Touch.newBuilder().addAllApps(warmBytes.keySet()))
            .build());
  }

  /** Returns when the next touch is due, or {@link Long#MAX_VALUE} if nothing is kept warm. */
  public long touchAtMs() {
    return warmBytes.isEmpty() ? Long.MAX_VALUE : touchAtMs;
  }

  /**
   * Returns a {@code Protect} for as much of the list's start as {@code max_protected_bytes} still
   * allows, if any. It replaces an earlier one for the app; end it with {@link #unprotect}.
   */
  public Optional<Decision> protect(AppId app, RangeList ranges, Reason reason) {
    long othersBytes = sum(protectedBytes) - protectedBytes.getOrDefault(app, 0L);
    RangeList allowed =
        RangeLists.firstBytes(
            ranges,
            config.getPreload().getMaxProtectedBytes() - othersBytes,
            config.getPlatform().getPageSizeBytes());
    if (allowed.getTotalBytes() == 0) {
      return Optional.empty();
    }
    protectedBytes.put(app, allowed.getTotalBytes());
    return Optional.of(
        Decision.newBuilder()
            .setReason(reason)
            .setProtect(
                Protect.newBuilder()
                    .setApp(app)
                    .setRanges(allowed)
                    .setLeaseMs(config.getLaunch().getTimeoutMs()))
            .build());
  }

  /** Returns the {@code Release} of the app's protected pages, if it had any. */
  public Optional<Decision> unprotect(AppId app, Reason reason) {
    return release(protectedBytes, app, PRELOAD_PHASE_DURING_LAUNCH, reason);
  }

  /** Returns its part of an engine's checkpoint. */
  @Internal
  public RetentionCheckpoint checkpoint() {
    return RetentionCheckpoint.newBuilder()
        .addAllWarm(AppAmounts.checkpoint(warmBytes))
        .addAllGuarded(AppAmounts.checkpoint(protectedBytes))
        .setTouchAtMs(touchAtMs)
        .build();
  }

  /** Makes a new instance go on from a valid {@link #checkpoint}. */
  @Internal
  public void restore(RetentionCheckpoint saved) {
    AppAmounts.restore(saved.getWarmList(), warmBytes);
    AppAmounts.restore(saved.getGuardedList(), protectedBytes);
    touchAtMs = saved.getTouchAtMs();
  }

  private static Optional<Decision> release(
      Map<AppId, Long> held, AppId app, PreloadPhase phase, Reason reason) {
    Long bytes = held.remove(app);
    if (bytes == null) {
      return Optional.empty();
    }
    return Optional.of(
        Decision.newBuilder()
            .setReason(reason.toBuilder().addFigures(figure("released_bytes", bytes)))
            .setRelease(Release.newBuilder().setApp(app).setPhase(phase))
            .build());
  }

  private static long sum(Map<AppId, Long> bytesByApp) {
    long total = 0;
    for (long bytes : bytesByApp.values()) {
      total += bytes;
    }
    return total;
  }
}
