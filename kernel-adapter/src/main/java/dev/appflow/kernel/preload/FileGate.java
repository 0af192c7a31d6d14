package dev.appflow.kernel.preload;

import com.google.common.collect.ImmutableSet;
import dev.appflow.proto.FileRange;
import java.io.IOException;
import java.util.Collection;
import java.util.Optional;

/** Decides whether a file may be read for a planned range. Immutable. */
public final class FileGate {
  /** Real paths, each ending in a slash. */
  private final ImmutableSet<String> roots;

  /**
   * Creates a gate for the files under these directories. Links in their paths are followed now,
   * once; a root that is not there yet, such as a volume to be mounted, is taken as written.
   */
  public FileGate(FileAccess access, Collection<String> roots) {
    ImmutableSet.Builder<String> real = ImmutableSet.builder();
    for (String root : roots) {
      if (!root.startsWith("/")) {
        throw new IllegalArgumentException("the root '" + root + "' is not an absolute path");
      }
      String path = realPath(access, root);
      real.add(path.endsWith("/") ? path : path + "/");
    }
    this.roots = real.build();
  }

  /** Returns why the file must not be read for this range, or empty if it may be. */
  public Optional<SkipReason> refusal(FileAccess.Handle file, FileRange range) {
    if (!isUnderRoot(file.realPath())) {
      return Optional.of(SkipReason.OUTSIDE_ROOTS);
    }
    if (!file.isRegular()) {
      return Optional.of(SkipReason.NOT_REGULAR);
    }
    if (file.sizeBytes() <= range.getOffsetBytes() || file.sizeBytes() < range.getFileSizeBytes()) {
      return Optional.of(SkipReason.SHRUNK);
    }
    boolean grew = range.hasFileSizeBytes() && file.sizeBytes() > range.getFileSizeBytes();
    boolean written =
        range.hasFileModifiedTimeMs() && file.modifiedTimeMs() != range.getFileModifiedTimeMs();
    return grew || written ? Optional.of(SkipReason.CHANGED) : Optional.empty();
  }

  private boolean isUnderRoot(String realPath) {
    for (int slash = realPath.indexOf('/'); slash >= 0; slash = realPath.indexOf('/', slash + 1)) {
      if (roots.contains(realPath.substring(0, slash + 1))) {
        return true;
      }
    }
    return false;
  }

  private static String realPath(FileAccess access, String root) {
    try (FileAccess.Handle directory = access.locate(root)) {
      return directory.realPath();
    } catch (IOException e) {
      return root;
    }
  }
}
