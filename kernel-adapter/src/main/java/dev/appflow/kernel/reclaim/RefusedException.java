package dev.appflow.kernel.reclaim;

import java.io.IOException;

/** The kernel refused a call. */
public final class RefusedException extends IOException {
  // Linux's numbers, the same on x86-64 and arm64.
  static final int EPERM = 1;
  static final int EINTR = 4;
  static final int EIO = 5;
  static final int EAGAIN = 11;
  static final int ENOMEM = 12;
  static final int ENOSPC = 28;
  static final int EOPNOTSUPP = 95;

  private static final long serialVersionUID = 1;

  private final int errno;

  /** Creates one whose message names the call's subject and the error. */
  public RefusedException(int errno, String message) {
    super(message);
    this.errno = errno;
  }

  /** Returns Linux's number for the error. */
  public int errno() {
    return errno;
  }
}
