package dev.appflow.kernel.sys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.SystemCalls.Access;
import dev.appflow.kernel.sys.SystemCalls.Wake;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** A PSI trigger: the kernel's word that tasks have stalled on memory. Thread-safe. */
public final class PressureTrigger implements Closeable {
  private static final long PROC_SUPER_MAGIC = 0x9fa0;

  /** Stalls of 7% of a window, like lmkd's partial stall. The kernel overwrites the last byte. */
  private static final String REQUEST = "some 70000 1000000\0";

  /** Without CAP_SYS_RESOURCE the window must be a multiple of two seconds. */
  private static final String UNPRIVILEGED_REQUEST = "some 140000 2000000\0";

  private final SystemCalls calls;
  private final SharedDescriptor trigger;

  /** Readable from {@link #close} on, so that a watcher needs no timeout to notice. */
  private final SharedDescriptor closing;

  private PressureTrigger(SystemCalls calls, int triggerFd, int eventFd) {
    this.calls = calls;
    trigger = new SharedDescriptor(calls, triggerFd);
    closing = new SharedDescriptor(calls, eventFd);
  }

  /** Sets a trigger on /proc/pressure/memory, or throws if the kernel will not have it. */
  public static PressureTrigger open(SystemCalls calls, Path file) throws IOException {
    int fd = Errno.open(calls, file.toString(), Access.READ_WRITE);
    try {
      if (calls.status(fd).fileSystemType() != PROC_SUPER_MAGIC) {
        throw new IOException(file + ": is a copy, not the kernel's own file");
      }
      try {
        calls.write(fd, REQUEST.getBytes(US_ASCII));
      } catch (RefusedException e) {
        calls.write(fd, UNPRIVILEGED_REQUEST.getBytes(US_ASCII));
      }
      return new PressureTrigger(calls, fd, calls.openEvent());
    } catch (IOException e) {
      calls.close(fd);
      throw e instanceof RefusedException refusal ? Errno.explain(file.toString(), refusal) : e;
    }
  }

  /** Runs the listener at each stall, and sleeps in between, until {@link #close}. */
  public void watch(Runnable listener) throws IOException {
    while (trigger.use(fd -> closing.use(eventFd -> awaitStall(fd, eventFd)))) {
      listener.run();
    }
  }

  @Override
  public void close() {
    try {
      closing.use(fd -> calls.write(fd, new byte[] {1, 0, 0, 0, 0, 0, 0, 0}) > 0);
    } catch (IOException ignored) {
      // An eventfd refuses only when its count is full, and is then readable already.
    }
    closing.close();
    trigger.close();
  }

  private boolean awaitStall(int fd, int eventFd) throws IOException {
    Wake wake = calls.awaitUrgent(fd, eventFd);
    if (wake == Wake.BROKEN) {
      throw new IOException("the kernel has dropped the PSI trigger");
    }
    return wake == Wake.URGENT;
  }
}
