package dev.appflow.workbench.model;

import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.workbench.model.FileLayout.Piece;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Records an app's launches when asked to. A policy learns of its files in no other way. */
public final class LaunchRecorder {
  private final AppId app;
  private final List<Piece> pieces;
  private final int[] readCounts;
  private int launches;
  private boolean recording;

  public LaunchRecorder(AppId app, List<Piece> pieces) {
    this.app = app;
    this.pieces = pieces;
    readCounts = new int[pieces.size()];
  }

  public void start(boolean fromScratch) {
    if (fromScratch) {
      Arrays.fill(readCounts, 0);
      launches = 0;
    }
    recording = true;
    launches++;
  }

  public void saw(int piece) {
    if (recording) {
      readCounts[piece]++;
    }
  }

  /** Returns the merged profile, if this launch was being recorded. */
  public Optional<LaunchProfile> finish() {
    if (!recording) {
      return Optional.empty();
    }
    recording = false;
    LaunchProfile.Builder profile = LaunchProfile.newBuilder().setApp(app).setLaunchCount(launches);
    Map<String, Integer> fileIndexes = new HashMap<>();
    for (int i = 0; i < pieces.size(); i++) {
      if (readCounts[i] == 0) {
        continue;
      }
      for (FileRange range : pieces.get(i).ranges()) {
        int index = fileIndexes.computeIfAbsent(range.getPath(), unused -> profile.getFilesCount());
        if (index == profile.getFilesCount()) {
          profile.addFiles(
              ProfiledFile.newBuilder()
                  .setPath(range.getPath())
                  .setSizeBytes(pieces.get(i).fileSizeBytes()));
        }
        profile.addRanges(
            ProfiledRange.newBuilder()
                .setFileIndex(index)
                .setOffsetBytes(range.getOffsetBytes())
                .setLengthBytes(range.getLengthBytes())
                .setReadCount(readCounts[i]));
      }
    }
    return Optional.of(profile.build());
  }
}
