package dev.appflow.examples;

import dev.appflow.api.AppIds;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;

/** Stands in for a recording of an app's cold launches. */
final class Profiles {
  private Profiles() {}

  /** Returns the profile of an app that reads 200 files of 32 KiB, and then one large one. */
  static LaunchProfile of(String name, long largeFileBytes) {
    var profile = LaunchProfile.newBuilder().setApp(AppIds.of(0, name)).setLaunchCount(3);
    for (int i = 0; i <= 200; i++) {
      long bytes = i < 200 ? 32 << 10 : largeFileBytes;
      profile
          .addFiles(
              ProfiledFile.newBuilder().setPath("/data/app/" + name + "/" + i).setSizeBytes(bytes))
          .addRanges(
              ProfiledRange.newBuilder().setFileIndex(i).setLengthBytes(bytes).setReadCount(3));
    }
    return profile.build();
  }
}
