package dev.appflow.kernel.profile;

import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.LinkedHashMap;
import java.util.Map;

/** Appends ranges to a profile: lists each file at its first range, and joins what continues. */
final class ProfileWriter {
  private final LaunchProfile.Builder profile;
  private final Map<String, Integer> fileIndexes = new LinkedHashMap<>();

  /** Takes a builder that has no files or ranges yet. */
  ProfileWriter(LaunchProfile.Builder profile) {
    this.profile = profile;
  }

  /** Appends what lies within the file. */
  void append(ProfiledFile file, long startBytes, long endBytes, int readCount) {
    long lengthBytes = Math.min(endBytes, file.getSizeBytes()) - startBytes;
    if (lengthBytes <= 0) {
      return;
    }
    int fileIndex = fileIndexes.computeIfAbsent(file.getPath(), path -> profile.getFilesCount());
    if (fileIndex == profile.getFilesCount()) {
      profile.addFiles(file);
    }
    int lastIndex = profile.getRangesCount() - 1;
    if (lastIndex >= 0) {
      ProfiledRange last = profile.getRanges(lastIndex);
      if (last.getFileIndex() == fileIndex
          && last.getReadCount() == readCount
          && last.getOffsetBytes() + last.getLengthBytes() == startBytes) {
        profile.setRanges(
            lastIndex, last.toBuilder().setLengthBytes(last.getLengthBytes() + lengthBytes));
        return;
      }
    }
    profile.addRanges(
        ProfiledRange.newBuilder()
            .setFileIndex(fileIndex)
            .setOffsetBytes(startBytes)
            .setLengthBytes(lengthBytes)
            .setReadCount(readCount));
  }

  LaunchProfile build() {
    return profile.build();
  }
}
