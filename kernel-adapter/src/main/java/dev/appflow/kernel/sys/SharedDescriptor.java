package dev.appflow.kernel.sys;

import java.io.IOException;

/**
 * A descriptor that threads use at once. It is closed only after the last call has returned, so no
 * call can reach another file that has been given its number, and none waits for another.
 */
final class SharedDescriptor {
  interface Call<T> {
    T on(int fd) throws IOException;
  }

  private final SystemCalls calls;
  private final int fd;
  private int users;
  private boolean closed;

  SharedDescriptor(SystemCalls calls, int fd) {
    this.calls = calls;
    this.fd = fd;
  }

  /** Returns the call's result, or false without making it if this has been closed. */
  boolean use(Call<Boolean> call) throws IOException {
    return use(call, false);
  }

  <T> T use(Call<T> call, T ifClosed) throws IOException {
    synchronized (this) {
      if (closed) {
        return ifClosed;
      }
      users++;
    }
    try {
      return call.on(fd);
    } finally {
      leave();
    }
  }

  synchronized void close() {
    if (!closed && users == 0) {
      calls.close(fd);
    }
    closed = true;
  }

  private synchronized void leave() {
    if (--users == 0 && closed) {
      calls.close(fd);
    }
  }
}
