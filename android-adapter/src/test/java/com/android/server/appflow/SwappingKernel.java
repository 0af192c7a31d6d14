package com.android.server.appflow;

import dev.appflow.android.jni.HostCalls;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A stand-in for the kernel's side of a {@link HostedPhone}'s processes: pidfds, advice and their
 * files in /proc. Their pids are made up, so no call about one reaches the host.
 */
final class SwappingKernel {
  static final int HEAP_MIB = 16;

  /** Thrown by all advice, if set. */
  volatile Throwable failure;

  private final SystemCalls host = HostCalls.load();
  final int pageBytes = host.pageSizeBytes();
  private final int heapPages = (HEAP_MIB << 20) / pageBytes;
  private final HostedPhone phone;
  private final Map<Integer, Integer> pidsByFd = new HashMap<>();
  private final Map<Integer, BitSet> swapped = new HashMap<>();
  private final Map<Integer, BitSet> fetched = new HashMap<>();

  SwappingKernel(HostedPhone phone) {
    this.phone = phone;
  }

  SystemCalls calls() {
    return (SystemCalls)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {SystemCalls.class},
            (proxy, method, arguments) -> answer(method, arguments));
  }

  /** Gives a process a heap at address 0, all in RAM. */
  synchronized void add(int pid) throws IOException {
    phone.write("proc/" + pid + "/maps", "0-%x rw-p 0 00:00 0\n".formatted(HEAP_MIB << 20));
    phone.write("proc/" + pid + "/oom_score_adj", "900\n");
    swapped.put(pid, new BitSet());
    publish(pid);
  }

  /** Has the process use its first pages. */
  synchronized void touch(int pid, int pages) throws IOException {
    swapped.get(pid).clear(0, pages);
    publish(pid);
  }

  synchronized BitSet swapped(int pid) {
    return (BitSet) swapped.get(pid).clone();
  }

  /** Returns the pages that were given to MADV_WILLNEED since the last call. */
  synchronized BitSet takeFetched(int pid) {
    BitSet pages = fetched.remove(pid);
    return pages == null ? new BitSet() : pages;
  }

  synchronized List<Integer> heldPids() {
    return List.copyOf(pidsByFd.values());
  }

  private Object answer(Method method, Object[] arguments) throws Throwable {
    switch (method.getName()) {
      case "openProcess" -> {
        return open((int) arguments[0]);
      }
      case "adviseProcess" -> {
        return advise((int) arguments[0], (PageAdvice) arguments[1], (long[]) arguments[2]);
      }
      case "close" -> forget((int) arguments[0]);
      default -> {}
    }
    try {
      return method.invoke(host, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  /** An event that is never signalled looks like the pidfd of a process that runs. */
  private synchronized int open(int pid) throws IOException {
    int fd = host.openEvent();
    pidsByFd.put(fd, pid);
    return fd;
  }

  private synchronized void forget(int fd) {
    pidsByFd.remove(fd);
  }

  private synchronized long advise(int fd, PageAdvice advice, long[] ranges) throws Throwable {
    if (failure != null) {
      throw failure;
    }
    int pid = pidsByFd.get(fd);
    if (!swapped.containsKey(pid)) {
      return 0;
    }
    BitSet pages =
        (advice == PageAdvice.PAGE_OUT ? swapped : fetched)
            .computeIfAbsent(pid, unused -> new BitSet());
    long bytes = 0;
    for (int i = 0; i < ranges.length; i += 2) {
      pages.set((int) (ranges[i] / pageBytes), (int) ((ranges[i] + ranges[i + 1]) / pageBytes));
      bytes += ranges[i + 1];
    }
    publish(pid);
    return bytes;
  }

  private void publish(int pid) throws IOException {
    BitSet out = swapped.get(pid);
    ByteBuffer pagemap = ByteBuffer.allocate(heapPages * Long.BYTES).order(ByteOrder.nativeOrder());
    for (int page = 0; page < heapPages; page++) {
      pagemap.putLong(out.get(page) ? 1L << 62 : 1L << 63);
    }
    Path directory = phone.root.resolve("proc/" + pid);
    Files.write(directory.resolve("pagemap"), pagemap.array());
    String status = "State: S\nVmSwap: " + out.cardinality() * (pageBytes >> 10) + " kB\n";
    Files.writeString(directory.resolve("status"), status);
  }
}
