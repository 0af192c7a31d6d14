package dev.appflow.kernel.profile;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import java.util.List;
import java.util.Optional;

final class Profiles {
  static final AppId APP = AppIds.of(0, "app");
  static final long PAGE = 4096;

  private Profiles() {}

  static Optional<ProfiledFile> sized(long bytes) {
    return Optional.of(ProfiledFile.newBuilder().setSizeBytes(bytes).build());
  }

  /** Each range as "path firstPage+pages xCount". */
  static List<String> ranges(LaunchProfile profile) {
    return profile.getRangesList().stream()
        .map(
            range ->
                "%s %d+%d x%d"
                    .formatted(
                        profile.getFiles(range.getFileIndex()).getPath(),
                        range.getOffsetBytes() / PAGE,
                        range.getLengthBytes() / PAGE,
                        range.getReadCount()))
        .toList();
  }
}
