package dev.appflow.engine;

import dev.appflow.proto.AppId;
import dev.appflow.proto.CancelPreload;
import dev.appflow.proto.CommitmentsCheckpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.Release;
import dev.appflow.proto.SetReclaimMode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What the device has been told and is still doing. Read from the decisions alone, so that it can
 * be undone when the state of everything else is in doubt.
 */
final class Commitments {
  private final Set<AppId> warm = new LinkedHashSet<>();
  private final Set<AppId> streaming = new LinkedHashSet<>();
  private final Set<AppId> guarded = new LinkedHashSet<>();

  void track(List<Decision> decisions) {
    for (Decision d : decisions) {
      switch (d.getActionCase()) {
        case PRELOAD ->
            (isBefore(d.getPreload().getPhase()) ? warm : streaming).add(d.getPreload().getApp());
        case CANCEL_PRELOAD -> streaming.remove(d.getCancelPreload().getApp());
        case PROTECT -> guarded.add(d.getProtect().getApp());
        case RELEASE ->
            (isBefore(d.getRelease().getPhase()) ? warm : guarded).remove(d.getRelease().getApp());
        default -> {}
      }
    }
  }

  /** Returns the decisions that restore stock behaviour. */
  List<Decision> undo(Reason reason) {
    List<Decision.Builder> undo = new ArrayList<>();
    for (AppId app : streaming) {
      undo.add(Decision.newBuilder().setCancelPreload(CancelPreload.newBuilder().setApp(app)));
    }
    warm.forEach(app -> undo.add(release(app, PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH)));
    guarded.forEach(app -> undo.add(release(app, PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH)));
    undo.add(
        Decision.newBuilder()
            .setSetReclaimMode(
                SetReclaimMode.newBuilder().setMode(ReclaimMode.RECLAIM_MODE_STANDARD)));
    undo.add(Decision.newBuilder().setKillRanking(KillRanking.getDefaultInstance()));
    List<Decision> decisions = undo.stream().map(d -> d.setReason(reason).build()).toList();
    track(decisions);
    return decisions;
  }

  CommitmentsCheckpoint checkpoint() {
    return CommitmentsCheckpoint.newBuilder()
        .addAllWarm(warm)
        .addAllStreaming(streaming)
        .addAllGuarded(guarded)
        .build();
  }

  void restore(CommitmentsCheckpoint saved) {
    warm.addAll(saved.getWarmList());
    streaming.addAll(saved.getStreamingList());
    guarded.addAll(saved.getGuardedList());
  }

  private static Decision.Builder release(AppId app, PreloadPhase phase) {
    return Decision.newBuilder().setRelease(Release.newBuilder().setApp(app).setPhase(phase));
  }

  private static boolean isBefore(PreloadPhase phase) {
    return phase == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
  }
}
