package dev.appflow.android;

import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledRange;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The launch profiles that came with the image. Each serves every user who has its package. */
final class ShippedProfiles {
  private static final long MAX_FILE_BYTES = 16 << 20;

  private ShippedProfiles() {}

  /** Returns the valid ones, by file name, and notes the others. */
  static List<LaunchProfile> read(DevicePaths paths, Health health) {
    File[] files = paths.shippedProfiles().toFile().listFiles();
    List<LaunchProfile> profiles = new ArrayList<>();
    for (File file : files == null ? List.<File>of() : Arrays.stream(files).sorted().toList()) {
      try {
        if (file.length() > MAX_FILE_BYTES) {
          throw new IOException("it is larger than 16 MiB");
        }
        profiles.add(
            Validation.checkProfile(LaunchProfile.parseFrom(Files.readAllBytes(file.toPath()))));
      } catch (IOException | InvalidMessageException e) {
        health.note(file + " is ignored, as no valid binary profile (record -o NAME.pb)", e);
      }
    }
    return profiles;
  }

  /** A profile that was learned on the device has the version of its {@link CodeFiles}. */
  static boolean isShipped(LaunchProfile profile) {
    return !profile.hasPackageVersion();
  }

  /** Returns whether it is of the installed code. An update moves that to another folder. */
  static boolean describes(LaunchProfile shipped, CodeFiles code) {
    return shipped.getFilesList().stream().anyMatch(file -> code.paths().contains(file.getPath()));
  }

  /**
   * Returns it as one user's, counted as enough launches that the engine asks for no recording. The
   * device sees less of a launch than a trace does.
   */
  static LaunchProfile forApp(LaunchProfile shipped, AppId app, int completeLaunches) {
    int times = (completeLaunches + shipped.getLaunchCount() - 1) / shipped.getLaunchCount();
    LaunchProfile.Builder profile =
        shipped.toBuilder()
            .setApp(app)
            .clearPackageVersion()
            .setLaunchCount(shipped.getLaunchCount() * times);
    for (int i = 0; times > 1 && i < shipped.getRangesCount(); i++) {
      ProfiledRange range = shipped.getRanges(i);
      profile.setRanges(i, range.toBuilder().setReadCount(range.getReadCount() * times));
    }
    return profile.build();
  }
}
