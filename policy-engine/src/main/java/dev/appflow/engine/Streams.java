package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.api.internal.Reasons.notice;

import dev.appflow.api.internal.RangeLists;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.CancelPreload;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.reclaim.Retention;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The during-launch preloads that are running, with their protection. */
final class Streams {
  private final Config config;
  private final Retention retention;
  private final Set<AppId> running = new LinkedHashSet<>();

  Streams(Config config, Retention retention) {
    this.config = config;
    this.retention = retention;
  }

  /**
   * Streams as much of the plan as fits in the room. Only what fits beside the app's anonymous
   * memory is protected: reclaim must be able to take the rest, or it would take apps instead. That
   * part is the stream's end, which waits longest for the app; the start is used almost at once.
   */
  void start(AppId app, AppPlan plan, long roomBytes, long anonBytes, List<Decision> out) {
    long plannedBytes = plan.getDuringLaunch().getTotalBytes();
    if (!config.getPreload().getEnabled() || plannedBytes == 0) {
      return;
    }
    RangeList ranges =
        RangeLists.firstBytes(
            plan.getDuringLaunch(), roomBytes, config.getPlatform().getPageSizeBytes());
    if (ranges.getTotalBytes() < plannedBytes) {
      out.add(
          notice(
              because(
                      ReasonCode.REASON_CODE_NO_ROOM_TO_PRELOAD,
                      figure("planned_bytes", plannedBytes),
                      figure("room_bytes", roomBytes))
                  .setApp(app)));
    }
    if (ranges.getTotalBytes() == 0) {
      return;
    }
    Reason reason =
        because(
                ReasonCode.REASON_CODE_COLD_LAUNCH,
                figure("cutoff_bytes", plan.getCutoffBytes()),
                figure("stream_time_us", plan.getStreamTimeUs()))
            .build();
    if (config.getReclaim().getEnabled()) {
      RangeList guarded =
          RangeLists.lastBytes(
              ranges, roomBytes - anonBytes, config.getPlatform().getPageSizeBytes());
      retention.protect(app, guarded, reason).ifPresent(out::add);
    }
    running.add(app);
    out.add(
        Decision.newBuilder()
            .setReason(reason)
            .setPreload(
                Preload.newBuilder()
                    .setApp(app)
                    .setPhase(PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH)
                    .setRanges(ranges)
                    .setBlockBytes(plan.getBlockBytes()))
            .build());
  }

  void stop(AppId app, Reason reason, List<Decision> out) {
    if (running.remove(app)) {
      out.add(
          Decision.newBuilder()
              .setReason(reason)
              .setCancelPreload(CancelPreload.newBuilder().setApp(app))
              .build());
      retention.unprotect(app, reason).ifPresent(out::add);
    }
  }

  void stopAll(Reason reason, List<Decision> out) {
    for (AppId app : List.copyOf(running)) {
      stop(app, reason, out);
    }
  }

  List<AppId> checkpoint() {
    return List.copyOf(running);
  }

  void restore(List<AppId> saved) {
    running.addAll(saved);
  }
}
