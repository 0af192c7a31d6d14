package dev.appflow.linux;

import dev.appflow.linux.Architecture.Call;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns what traced threads do into a recording. Reads are seen as they return. Faults are found in
 * the page tables: by {@link #scanAll}, which gives their order, and before any mapping goes away,
 * so that none is missed. Thread-safe.
 */
final class LaunchObserver implements Tracer.Listener {
  private static final int MAP_FIXED = 0x10;
  private static final int MAP_ANONYMOUS = 0x20;
  private static final int MADV_DONTNEED = 4;
  private static final int MADV_PAGEOUT = 21;

  private static final class Task {
    final int pid;
    @Nullable Call call;
    long[] arguments = {};

    Task(int pid) {
      this.pid = pid;
    }
  }

  private interface Look {
    void run() throws IOException;
  }

  private final Architecture architecture;
  private final StoredFiles files;
  private final MappedPages mappedPages;
  private final ReadCalls readCalls;
  private final Map<Integer, Task> tasks = new LinkedHashMap<>();
  private final Set<Integer> processes = new HashSet<>();
  private final Set<Integer> partlyHidden = new HashSet<>();

  /** False while the shell that holds the program for the tracer runs, and after the launch. */
  private boolean watching;

  private boolean finished;
  private long startMs;

  LaunchObserver(Architecture architecture, StoredFiles files) {
    this.architecture = architecture;
    this.files = files;
    mappedPages = new MappedPages(files);
    readCalls = new ReadCalls(files, architecture);
  }

  @Override
  public synchronized void executed(int tid, int formerTid) {
    if (!watching && !finished) {
      watching = true;
      startMs = System.currentTimeMillis();
    }
    tasks.remove(formerTid);
    tasks.remove(tid);
    if (watching) {
      beforeMapping(tid, "exe");
    }
  }

  @Override
  public synchronized void entering(int tid, int auditId, long number, long[] arguments) {
    if (!watching) {
      return;
    }
    Task task = task(tid);
    task.call = auditId == architecture.auditId ? architecture.call(number) : null;
    task.arguments = arguments;
    if (auditId != architecture.auditId) {
      partlyHidden.add(task.pid);
    } else if (task.call != null) {
      beforeCall(tid, task.call, arguments);
    }
  }

  @Override
  public synchronized void returned(int tid, long result) {
    Task task = tasks.get(tid);
    Call call = task == null ? null : task.call;
    if (watching && task != null && call != null && result > 0) {
      look(tid, () -> readCalls.returned(tid, call, task.arguments, result));
    }
  }

  @Override
  public synchronized void exiting(int tid) {
    if (watching) {
      int pid = task(tid).pid;
      if (tasks.values().stream().filter(task -> task.pid == pid).count() == 1) {
        scan(tid, 0, Long.MAX_VALUE);
      }
    }
    tasks.remove(tid);
  }

  @Override
  public synchronized void gone(int tid) {
    tasks.remove(tid);
  }

  /** Records the pages that each process has faulted in since the last time. */
  synchronized void scanAll() {
    if (watching) {
      liveThreadByProcess().values().forEach(tid -> scan(tid, 0, Long.MAX_VALUE));
    }
  }

  /** Ends the recording. What the processes do from here on is no part of the launch. */
  synchronized TracedLaunch finish(AppId app, Program.Ending ending) {
    scanAll();
    watching = false;
    finished = true;
    LaunchProfile profile = files.toProfile(app, startMs);
    return new TracedLaunch(
        profile,
        ending,
        processes.size(),
        partlyHidden.size(),
        ending.exited() ? liveThreadByProcess().size() : 0,
        files.misnamedFiles(),
        files.transientBytes());
  }

  private Map<Integer, Integer> liveThreadByProcess() {
    Map<Integer, Integer> threads = new LinkedHashMap<>();
    tasks.forEach((tid, task) -> threads.putIfAbsent(task.pid, tid));
    return threads;
  }

  private void beforeCall(int tid, Call call, long[] arguments) {
    if (call == Call.MMAP && (arguments[3] & MAP_ANONYMOUS) == 0) {
      beforeMapping(tid, "fd/" + (int) arguments[4]);
    }
    if (call == Call.EXECVE || call == Call.EXECVEAT || call == Call.EXIT_GROUP) {
      scan(tid, 0, Long.MAX_VALUE);
    } else if (dropsPages(call, arguments)) {
      long address = Architecture.untagged(arguments[0]);
      scan(tid, address, address + arguments[1]);
    }
  }

  private static boolean dropsPages(Call call, long[] arguments) {
    return switch (call) {
      case MUNMAP, MREMAP -> true;
      case MMAP -> (arguments[3] & MAP_FIXED) != 0;
      case MADVISE -> (int) arguments[2] == MADV_DONTNEED || (int) arguments[2] == MADV_PAGEOUT;
      default -> false;
    };
  }

  private Task task(int tid) {
    Task task = tasks.get(tid);
    if (task == null) {
      task = new Task(processOf(tid));
      tasks.put(tid, task);
      processes.add(task.pid);
    }
    return task;
  }

  private static int processOf(int tid) {
    try {
      return (int) ProcFiles.number(ProcFiles.read(ProcFiles.of(tid, "status")), "Tgid:");
    } catch (IOException e) {
      return tid; // It has just been killed.
    }
  }

  private void beforeMapping(int tid, String link) {
    try {
      files.beforeMapping(Libc.readlink(ProcFiles.of(tid, link).toString()));
    } catch (IOException ignored) {
      // It is then recorded as it lies in the cache.
    }
  }

  private void scan(int tid, long fromAddress, long toAddress) {
    look(tid, () -> mappedPages.scan(tid, fromAddress, toAddress));
  }

  private void look(int tid, Look look) {
    try {
      look.run();
    } catch (AccessDeniedException e) {
      partlyHidden.add(task(tid).pid);
    } catch (IOException ignored) {
      // The thread was killed, or a sibling closed the descriptor, while it was being looked at.
    }
  }
}
