package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.notice;
import static dev.appflow.proto.ReasonCode.REASON_CODE_PROFILE_STALE;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.PackageChange;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import java.util.List;

/** When a profile is replaced or dropped, and with it whatever was being preloaded from it. */
final class ProfileRules {
  private final Parts parts;

  ProfileRules(Parts parts) {
    this.parts = parts;
  }

  void arrived(LaunchProfile profile, List<Decision> out) {
    if (parts.profiles.put(profile)) {
      parts.warmSet.drop(
          profile.getApp(), because(ReasonCode.REASON_CODE_PLAN_CHANGED).build(), out);
    }
  }

  void packageChanged(PackageChanged change, List<Decision> out) {
    if (change.getChange() != PackageChange.PACKAGE_CHANGE_FILES_CHANGED) {
      parts.probation.forget(change.getApp());
    }
    drop(change.getApp(), because(REASON_CODE_PROFILE_STALE), out);
  }

  void preloadOutcome(PreloadOutcome outcome, List<Decision> out) {
    long unusedBytes = Profiles.unusedBytes(outcome);
    parts
        .counters
        .setPreloadUsedBytes(parts.counters.getPreloadUsedBytes() + outcome.getUsedBytes())
        .setPreloadUnusedBytes(parts.counters.getPreloadUnusedBytes() + unusedBytes);
    parts.profiles.faultShownBy(outcome).ifPresent(fault -> drop(outcome.getApp(), fault, out));
  }

  /** Drops a profile that was recorded for another version than the one starting. */
  void checkVersion(LaunchStarted launch, List<Decision> out) {
    if (parts.profiles.isForAnotherVersion(launch)) {
      drop(launch.getApp(), because(REASON_CODE_PROFILE_STALE), out);
    }
  }

  private void drop(AppId app, Reason.Builder why, List<Decision> out) {
    Reason reason = why.setApp(app).build();
    if (parts.profiles.remove(app)) {
      out.add(notice(why));
    }
    parts.streams.stop(app, reason, out);
    parts.warmSet.drop(app, reason, out);
  }
}
