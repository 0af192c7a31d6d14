package dev.appflow.kernel.sys;

import dev.appflow.api.internal.Internal;
import dev.appflow.kernel.reclaim.RefusedException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Linux's error numbers, which x86 and ARM share, and the exceptions that stand for them. */
@Internal
public final class Errno {
  public static final int EPERM = 1;
  public static final int ENOENT = 2;
  public static final int ESRCH = 3;
  public static final int EINTR = 4;
  public static final int EBADF = 9;
  public static final int EAGAIN = 11;
  public static final int ENOMEM = 12;
  public static final int EACCES = 13;
  public static final int ENOTDIR = 20;
  public static final int EINVAL = 22;
  public static final int ENOSYS = 38;

  private Errno() {}

  /** Returns the exception that {@code java.nio.file} has for this failure. */
  public static FileSystemException explain(String subject, RefusedException refusal) {
    String reason = refusal.getMessage();
    return switch (refusal.errno()) {
      case ENOENT, ENOTDIR -> new NoSuchFileException(subject, null, reason);
      case EACCES, EPERM -> new AccessDeniedException(subject, null, reason);
      default -> new FileSystemException(subject, null, reason);
    };
  }

  /** Returns the same refusal, with a message that names what was refused. */
  static RefusedException naming(String subject, RefusedException refusal) {
    return new RefusedException(refusal.errno(), subject + ": " + refusal.getMessage());
  }

  /** Opens a file, and explains a failure. */
  static int open(SystemCalls calls, String path, SystemCalls.Access access)
      throws FileSystemException {
    try {
      return calls.open(path, access);
    } catch (RefusedException e) {
      throw explain(path, e);
    }
  }
}
