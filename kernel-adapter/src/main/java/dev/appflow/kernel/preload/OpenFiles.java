package dev.appflow.kernel.preload;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The few files last read, kept open because a stream goes back and forth among them. */
final class OpenFiles {
  /** A handle stays open until this many other files have been asked for. */
  static final int MAX_FILES = 16;

  private final FileAccess access;
  private final Map<String, FileAccess.Handle> byPath =
      new LinkedHashMap<>(2 * MAX_FILES, 0.75f, /* accessOrder= */ true);

  OpenFiles(FileAccess access) {
    this.access = access;
  }

  FileAccess.Handle get(String path) throws IOException {
    FileAccess.Handle file = byPath.get(path);
    if (file == null) {
      closeAllBut(MAX_FILES - 1);
      file = access.locate(path);
      byPath.put(path, file);
    }
    return file;
  }

  void closeAll() {
    closeAllBut(0);
  }

  private void closeAllBut(int count) {
    Iterator<FileAccess.Handle> eldestFirst = byPath.values().iterator();
    while (byPath.size() > count) {
      FileAccess.Handle file = eldestFirst.next();
      eldestFirst.remove();
      try {
        file.close();
      } catch (IOException ignored) {
        // Nothing was written, and Linux frees the descriptor whatever close returns.
      }
    }
  }
}
