package dev.appflow.kernel.reclaim;

import com.google.common.primitives.Longs;
import dev.appflow.proto.ReclaimMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;

/** The commands of /proc/appflow/control. Each throws {@link UnloadedException} once it is gone. */
final class ModuleControl {
  static final String FILE_ONLY = "file-only";
  static final String REBALANCING = "rebalancing";
  static final long MAX_LEASE_MS = 600_000;

  /** With at most 51 bytes a line and 26 before them, a command stays under its 4096. */
  static final int MAX_RANGES = 64;

  /** The module has been unloaded, and with it all that it was asked to do. */
  static final class UnloadedException extends IOException {
    private static final long serialVersionUID = 1;

    UnloadedException() {
      super("the module was unloaded");
    }
  }

  private final KernelPaths paths;
  private final MemoryCalls calls;

  ModuleControl(KernelPaths paths, MemoryCalls calls) {
    this.paths = paths;
    this.calls = calls;
  }

  /** Returns false if the module does not offer the mode now. */
  boolean setMode(ReclaimMode mode, long leaseMs) throws IOException {
    String name =
        switch (mode) {
          case RECLAIM_MODE_EFFICIENCY_FIRST -> FILE_ONLY;
          case RECLAIM_MODE_REBALANCING -> REBALANCING;
          default -> "standard";
        };
    try {
      send("mode " + name + " " + lease(leaseMs));
      return true;
    } catch (RefusedException e) {
      if (e.errno() == RefusedException.EOPNOTSUPP) {
        return false;
      }
      throw e;
    }
  }

  /** Adds at most {@link #MAX_RANGES} ranges to a set: all of them, or none. */
  void protect(int set, long leaseMs, Iterable<Range> ranges) throws IOException {
    StringBuilder command = new StringBuilder("protect ");
    command.append(Integer.toUnsignedLong(set)).append(' ').append(lease(leaseMs));
    for (Range range : ranges) {
      command.append('\n').append(range.descriptor());
      command.append(' ').append(range.offsetBytes()).append(' ').append(range.lengthBytes());
    }
    send(command.toString());
  }

  void release(int set) throws IOException {
    send("release " + Integer.toUnsignedLong(set));
  }

  void releaseAll() throws IOException {
    send("release all");
  }

  long roomBytes() throws IOException {
    try {
      return ModuleStatus.read(paths).roomBytes();
    } catch (IOException e) {
      checkLoaded();
      throw e;
    }
  }

  void checkLoaded() throws UnloadedException {
    if (!Files.exists(paths.moduleControl())) {
      throw new UnloadedException();
    }
  }

  private void send(String command) throws IOException {
    try {
      calls.write(paths.moduleControl(), command);
    } catch (NoSuchFileException e) {
      throw new UnloadedException();
    } catch (RefusedException e) {
      // procfs answers EIO for an entry that was removed after it was opened.
      throw e.errno() == RefusedException.EIO ? new UnloadedException() : e;
    }
  }

  private static long lease(long leaseMs) {
    return Longs.constrainToRange(leaseMs, 1, MAX_LEASE_MS);
  }

  /** Bytes of an open file. */
  record Range(int descriptor, long offsetBytes, long lengthBytes) {}
}
