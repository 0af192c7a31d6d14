package dev.appflow.kernel.reclaim;

import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.reclaim.MemoryCalls.HeldFile;
import dev.appflow.proto.FileRange;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The only way to a file that is to be protected. Files stay held until {@link #closeAll}. */
final class GatedFiles {
  /** Bounds the descriptors held, and the look-ups on storage that a mode change waits behind. */
  private static final int MAX_FILES = 16;

  private final MemoryCalls calls;
  private final FileGate gate;
  private final Map<String, Optional<HeldFile>> byPath = new LinkedHashMap<>();

  GatedFiles(MemoryCalls calls, FileGate gate) {
    this.calls = calls;
    this.gate = gate;
  }

  /** Returns the range's file, unless it cannot be found or the gate refuses it. */
  Optional<HeldFile> admit(FileRange range) {
    if (range.getOffsetBytes() < 0 || range.getLengthBytes() <= 0) {
      return Optional.empty();
    }
    return byPath
        .computeIfAbsent(range.getPath(), this::locate)
        .filter(file -> gate.refusal(file.handle(), range).isEmpty());
  }

  boolean isFull() {
    return byPath.size() >= MAX_FILES;
  }

  void closeAll() {
    for (Optional<HeldFile> file : byPath.values()) {
      try {
        if (file.isPresent()) {
          file.get().close();
        }
      } catch (IOException ignored) {
        // It was only read, so nothing is lost.
      }
    }
    byPath.clear();
  }

  private Optional<HeldFile> locate(String path) {
    try {
      return Optional.of(calls.locate(path));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
