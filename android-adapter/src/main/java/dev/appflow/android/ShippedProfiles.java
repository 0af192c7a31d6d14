package dev.appflow.android;

import com.google.protobuf.ByteString;
import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ProfiledRange;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The launch profiles that came with the image. Each serves every user who has its package. */
final class ShippedProfiles {
  private static final int MAX_FILE_MIB = 16;

  private final Environment env;
  private final List<LaunchProfile> profiles;

  ShippedProfiles(Environment env) {
    this.env = env;
    profiles = read(env.paths(), env.health());
  }

  /** A profile that was learned on the device has the version of its {@link CodeFiles}. */
  static boolean isShipped(LaunchProfile profile) {
    return !profile.hasPackageVersion();
  }

  /**
   * Returns the state with those that describe these users' installed code. They go in as the least
   * recently used, so that a learned profile never has to make room for them.
   */
  LearnedState addTo(LearnedState learned, List<Integer> userIds, PreloadConfig config) {
    Map<AppId, LaunchProfile> own = new LinkedHashMap<>();
    learned.getProfilesList().stream()
        .filter(profile -> !isShipped(profile))
        .forEach(profile -> own.put(profile.getApp(), profile));
    LearnedState.Builder state = learned.toBuilder().clearProfiles();
    for (int userId : userIds) {
      for (LaunchProfile shipped : profiles) {
        AppId app = AppIds.of(userId, shipped.getApp().getPackageName());
        if (serves(shipped, app, own.get(app))) {
          own.remove(app);
          state.addProfiles(forApp(shipped, app, config.getProfileLaunches()));
        }
      }
    }
    return state.addAllProfiles(own.values()).build();
  }

  /**
   * An update moves an app's code to another folder. And one was learned of the present files only
   * if the shipped profile had proved stale.
   */
  private boolean serves(LaunchProfile shipped, AppId app, @Nullable LaunchProfile learned) {
    return env.device()
        .installedApp(app.getUserId(), app.getPackageName())
        .map(installed -> CodeFiles.of(installed, env.paths()))
        .filter(code -> learned == null || learned.getPackageVersion() != code.version())
        .filter(
            code ->
                shipped.getFilesList().stream().anyMatch(f -> code.paths().contains(f.getPath())))
        .isPresent();
  }

  /** Returns the valid ones, by file name, and notes the others. */
  static List<LaunchProfile> read(DevicePaths paths, Health health) {
    List<LaunchProfile> profiles = new ArrayList<>();
    for (File file : CodeFiles.children(paths.shippedProfiles().toFile())) {
      try {
        ByteString bytes =
            ImageFiles.readMessage(file.toPath(), MAX_FILE_MIB, StoredFormat.PROFILE);
        profiles.add(Validation.checkProfile(LaunchProfile.parseFrom(bytes)));
      } catch (LaterFormatException e) {
        health.note(file + " is ignored: " + e.getMessage());
      } catch (IOException | InvalidMessageException e) {
        health.note(file + " is ignored, as no valid binary profile (record -o NAME.pb)", e);
      }
    }
    return profiles;
  }

  /**
   * Returns it as one user's, counted as enough launches that the engine asks for no recording. The
   * device sees less of a launch than a trace does.
   */
  private static LaunchProfile forApp(LaunchProfile shipped, AppId app, int completeLaunches) {
    int times = (completeLaunches + shipped.getLaunchCount() - 1) / shipped.getLaunchCount();
    LaunchProfile.Builder profile =
        shipped.toBuilder()
            .setApp(app)
            .clearFormatVersion()
            .clearPackageVersion()
            .setLaunchCount(shipped.getLaunchCount() * times);
    for (int i = 0; times > 1 && i < shipped.getRangesCount(); i++) {
      ProfiledRange range = shipped.getRanges(i);
      profile.setRanges(i, range.toBuilder().setReadCount(range.getReadCount() * times));
    }
    return profile.build();
  }
}
