package dev.appflow.android;

import dev.appflow.api.internal.LaunchEvents;
import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.profile.CacheRecorder;
import dev.appflow.kernel.profile.ProfileMerger;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Records the launches that the engine asks it to, one at a time, and merges them. */
final class ProfileLearner implements AutoCloseable {
  private record Take(LaunchStarted launch, CacheRecorder recorder, long version, long untilMs) {}

  private final Environment env;
  private final FileAccess access;
  private final FileGate gate;
  private final Supplier<List<LaunchProfile>> enginesProfiles;
  private @Nullable Take take;

  ProfileLearner(
      Environment env,
      FileAccess access,
      FileGate gate,
      Supplier<List<LaunchProfile>> enginesProfiles) {
    this.env = env;
    this.access = access;
    this.gate = gate;
    this.enginesProfiles = enginesProfiles;
  }

  /**
   * Starts to record a launch, in place of any other.
   *
   * @param untilMs when to stop if no first frame is reported
   */
  void start(LaunchStarted launch, CodeFiles code, long untilMs) {
    discard();
    take =
        CacheRecorder.start(access, gate, code.paths())
            .map(recorder -> new Take(launch, recorder, code.version(), untilMs))
            .orElse(null);
  }

  boolean isRecording(AppId app) {
    return take != null && take.launch().getApp().equals(app);
  }

  /** Looks at the page cache, and returns the app's new profile if the time has run out. */
  Optional<LaunchProfile> poll(long nowMs) {
    if (take == null) {
      return Optional.empty();
    }
    if (nowMs >= take.untilMs()) {
      return finish(take);
    }
    take.recorder().poll();
    return Optional.empty();
  }

  /** Returns the app's new profile, if this ends a recording that showed something. */
  Optional<LaunchProfile> launchEnded(LaunchFinished finished) {
    if (take == null || !LaunchEvents.ends(finished, take.launch())) {
      return Optional.empty();
    }
    if (finished.getCancelled()) {
      discard();
      return Optional.empty();
    }
    return finish(take);
  }

  /** Drops a recording of files that are being replaced or removed. */
  void packageChanged(AppId app) {
    if (isRecording(app)) {
      discard();
    }
  }

  @Override
  public void close() {
    if (take != null) {
      take.recorder().close();
      take = null;
    }
  }

  private Optional<LaunchProfile> finish(Take done) {
    AppId app = done.launch().getApp();
    LaunchProfile earlier =
        enginesProfiles.get().stream()
            .filter(profile -> profile.getApp().equals(app))
            .findAny()
            .orElse(LaunchProfile.getDefaultInstance());
    Optional<LaunchProfile> recorded = done.recorder().finish(app, earlier);
    close();
    env.health().count(recorded.isPresent() ? Counter.RECORDINGS : Counter.RECORDINGS_DISCARDED);
    return recorded
        .map(latest -> latest.toBuilder().setPackageVersion(done.version()).build())
        .map(latest -> earlier.hasApp() ? ProfileMerger.merge(earlier, latest) : latest);
  }

  private void discard() {
    if (take != null) {
      env.health().count(Counter.RECORDINGS_DISCARDED);
    }
    close();
  }
}
