package dev.appflow.kernel.preload;

/** Why a planned file was not read. */
public enum SkipReason {
  /** Nothing is at its path. */
  VANISHED,

  /** It is larger than when it was recorded, or has been written since. */
  CHANGED,

  /** It is smaller than when it was recorded, or ends before a planned range starts. */
  SHRUNK,

  /** Permission was denied, or a read failed. */
  UNREADABLE,

  /** It is a directory, a FIFO, a socket, a device or a kernel interface. */
  NOT_REGULAR,

  /** It lies outside the allowed roots, or is reached by a link that leaves them. */
  OUTSIDE_ROOTS;

  /** Returns whether the file is no longer what was recorded. */
  public boolean isStale() {
    return this == VANISHED || this == CHANGED || this == SHRUNK;
  }
}
