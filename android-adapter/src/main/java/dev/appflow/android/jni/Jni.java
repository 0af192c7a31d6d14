package dev.appflow.android.jni;

/**
 * The functions of jni/system_calls.c. Each returns a negated error number if it fails. Paths are
 * UTF-8 with no terminator, because JNI's strings encode characters beyond U+FFFF differently.
 */
final class Jni {
  /** Goes up, here and in the C, whenever a function or a constant below changes. */
  static final int VERSION = 2;

  static final int ACCESS_PATH = 0;
  static final int ACCESS_READ = 1;
  static final int ACCESS_WRITE = 2;
  static final int ACCESS_REPLACE = 3;
  static final int ACCESS_READ_WRITE = 4;

  static final int ADVICE_NORMAL = 0;
  static final int ADVICE_RANDOM = 1;
  static final int ADVICE_WILL_NEED = 2;
  static final int ADVICE_DONT_NEED = 3;

  static final int WAKE_URGENT = 0;
  static final int WAKE_CANCELLED = 1;

  // Positions in the result of status.
  static final int STATUS_REGULAR = 0;
  static final int STATUS_SIZE = 1;
  static final int STATUS_MODIFIED_SECONDS = 2;
  static final int STATUS_MODIFIED_NANOS = 3;
  static final int STATUS_FILE_SYSTEM_TYPE = 4;
  static final int STATUS_FILE_SYSTEM_BLOCKS = 5;
  static final int STATUS_FIELDS = 6;

  private Jni() {}

  static native int version();

  static native int pageSize();

  /** Returns the length of the text. */
  static native int errorText(int errno, byte[] text);

  static native int open(byte[] path, int access);

  static native int close(int fd);

  /** Returns the length of the target. */
  static native int readLink(byte[] path, byte[] target);

  static native int status(int fd, long[] fields);

  static native int write(int fd, byte[] bytes);

  static native long send(int toFd, int fromFd, long offset, long length);

  static native int advise(int fd, long offset, long length, int advice);

  static native int flush(int fd);

  static native int lockFile(int fd);

  /** Returns the address. */
  static native long map(int fd, long offset, long length);

  static native int residency(long address, long length, byte[] pages);

  static native int lockPages(long address, long length);

  static native int unmap(long address, long length);

  static native int setThreadNice(int nice);

  static native int setThreadIoLevel(int level);

  static native int openEvent();

  static native int isReady(int fd);

  static native int awaitUrgent(int fd, int cancelFd);

  static native int openProcess(int pid);

  static native int kill(int pidfd);

  static native long adviseProcess(int pidfd, boolean pageOut, long[] ranges);
}
