package dev.appflow.linux;

import dev.appflow.kernel.profile.Recording;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Records the reads of files that a later launch could find on storage, and drops the others. */
final class StoredFiles {
  private final Recording recording = new Recording();
  private final Map<String, Long> sizes = new HashMap<>();
  private int transientFiles;

  /** Returns the size of the file when it was first read, or 0 if it is not on storage. */
  long sizeBytes(String path) {
    return sizes.computeIfAbsent(
        path, unused -> describe(path).map(ProfiledFile::getSizeBytes).orElse(0L));
  }

  void add(String path, long offsetBytes, long lengthBytes) {
    long sizeBytes = sizeBytes(path);
    if (offsetBytes >= 0 && offsetBytes < sizeBytes) {
      recording.add(path, offsetBytes, Math.min(lengthBytes, sizeBytes - offsetBytes));
    }
  }

  /** Leaves out the files that were written or deleted since {@code startMs}, and counts them. */
  LaunchProfile toProfile(AppId app, long startMs) {
    long endMs = System.currentTimeMillis();
    return recording.toProfile(
        app,
        path -> {
          Optional<ProfiledFile> lasting =
              describe(path)
                  .filter(
                      file ->
                          file.getModifiedTimeMs() < startMs || file.getModifiedTimeMs() > endMs);
          transientFiles += lasting.isEmpty() ? 1 : 0;
          return lasting;
        });
  }

  int transientFiles() {
    return transientFiles;
  }

  private static Optional<ProfiledFile> describe(String path) {
    if (!path.startsWith("/")) {
      return Optional.empty(); // Such as pipe:[1234].
    }
    try (LinuxFile file = LinuxFile.locate(path)) {
      if (!file.isRegular() || file.isInMemory() || file.sizeBytes() > Recording.MAX_OFFSET_BYTES) {
        return Optional.empty();
      }
      return Optional.of(
          ProfiledFile.newBuilder()
              .setSizeBytes(file.sizeBytes())
              .setModifiedTimeMs(file.modifiedTimeMs())
              .build());
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
