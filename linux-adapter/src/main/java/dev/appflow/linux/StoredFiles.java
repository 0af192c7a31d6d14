package dev.appflow.linux;

import com.google.common.collect.Maps;
import dev.appflow.kernel.profile.Recording;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Records the reads of files that a later launch could find on storage, and drops the others. */
final class StoredFiles {
  private static final long FAULT_AROUND_BYTES = 64 << 10;

  private final Set<String> mapped = new HashSet<>();
  private final Recording recording = new Recording();
  private final Map<String, Long> sizes = new HashMap<>();
  private final Set<String> transientPaths = new HashSet<>();

  private final KernelFileAccess access;
  private final boolean evictsMapped;

  StoredFiles(KernelFileAccess access, boolean evictsMapped) {
    this.access = access;
    this.evictsMapped = evictsMapped;
  }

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

  /**
   * Evicts a file the first time that it is about to be mapped. A fault maps the whole folio that
   * it finds, and a file that was copied or written lies in folios of up to 2 MiB.
   */
  void beforeMapping(String path) throws IOException {
    if (evictsMapped && sizeBytes(path) > FAULT_AROUND_BYTES && mapped.add(path)) {
      try (KernelFile file = access.locate(path)) {
        file.evict();
      }
    }
  }

  /** Leaves out the files that were written or deleted since {@code startMs}. */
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
          if (lasting.isEmpty()) {
            transientPaths.add(path);
          }
          return lasting;
        });
  }

  /** Returns the bytes read of each file that {@link #toProfile} left out. */
  Map<String, Long> transientBytes() {
    return Maps.toMap(transientPaths, recording::bytesRead);
  }

  /** Counts the files that were passed over because a profile's paths are UTF-8. */
  int misnamedFiles() {
    return Maps.filterEntries(
            sizes, file -> file.getValue() == 0 && file.getKey().contains("\ufffd"))
        .size();
  }

  private Optional<ProfiledFile> describe(String path) {
    if (!path.startsWith("/")) {
      return Optional.empty(); // Such as pipe:[1234].
    }
    try (KernelFile file = access.locate(path)) {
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
