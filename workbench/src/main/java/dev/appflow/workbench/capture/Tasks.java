package dev.appflow.workbench.capture;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a trace tells of its threads and processes, which may be nothing. */
final class Tasks {
  private static final long CLONE_THREAD = 0x10000;
  private static final int THREAD_NAME_CHARS = 15;
  private static final int UIDS_PER_USER = 100_000;
  private static final int FIRST_APP_UID = 10_000;
  private static final Pattern APP_PROCESS =
      Pattern.compile("(?<package>[A-Za-z]\\w*(?:\\.\\w+){1,30})(?::.*)?");
  private static final Pattern LAUNCH_MARKER = Pattern.compile("S\\|\\d+\\|launching: ([\\w.]+)");

  private final Map<Integer, Integer> pidByTid = new HashMap<>();
  private final Map<Integer, Integer> creatorByTid = new HashMap<>();
  private final Map<Integer, String> nameByPid = new HashMap<>();
  private final Map<Integer, Integer> uidByPid = new HashMap<>();
  private final SetMultimap<Integer, String> namesByTid = LinkedHashMultimap.create();
  private final Set<Integer> startedPids = new HashSet<>();
  private final Set<String> announcedPackages = new TreeSet<>();

  /** Returns the package of a process named as an app's are, such as {@code com.example:sync}. */
  static Optional<String> packageOf(String processName) {
    Matcher name = APP_PROCESS.matcher(processName);
    return name.matches() ? Optional.of(name.group("package")) : Optional.empty();
  }

  void addThread(int tid, int pid) {
    pidByTid.put(tid, pid);
  }

  /** An app is listed first under its zygote's name, so the last listing holds. */
  void addProcess(int pid, String name, @Nullable Integer uid) {
    addThread(pid, pid);
    if (!name.isEmpty()) {
      nameByPid.put(pid, name);
    }
    if (uid != null) {
      uidByPid.put(pid, uid);
    }
  }

  void addClone(int creatorTid, int tid, long cloneFlags) {
    if ((cloneFlags & CLONE_THREAD) == 0) {
      startedPids.add(tid);
    } else {
      creatorByTid.put(tid, creatorTid);
    }
  }

  void addThreadName(int tid, String name) {
    namesByTid.put(tid, name);
  }

  /** Takes any text that a process wrote into the trace. */
  void addMarker(String text) {
    Matcher launch = LAUNCH_MARKER.matcher(text);
    if (launch.lookingAt()) {
      announcedPackages.add(launch.group(1));
    }
  }

  /** The packages that the activity manager said it was launching. */
  Set<String> announcedPackages() {
    return announcedPackages;
  }

  /** The packages of the processes that are listed with an app's name and uid. */
  Set<String> listedPackages() {
    Set<String> packages = new TreeSet<>();
    nameByPid.forEach(
        (pid, name) -> {
          if (uidByPid.getOrDefault(pid, FIRST_APP_UID) % UIDS_PER_USER >= FIRST_APP_UID) {
            packageOf(name).ifPresent(packages::add);
          }
        });
    return packages;
  }

  /** Whether the trace says which threads belong together. */
  boolean groupsThreads() {
    return !pidByTid.isEmpty() || !creatorByTid.isEmpty();
  }

  boolean knowsProcessOf(int tid) {
    int pid = pidOf(tid);
    return pidByTid.containsKey(tid) || pidByTid.containsKey(pid) || startedPids.contains(pid);
  }

  /** Returns the thread's process, or the thread itself if that is unknown. */
  int pidOf(int tid) {
    int thread = tid;
    // Bounded, as reused ids could form a ring.
    for (int hops = 0; hops < creatorByTid.size() && !pidByTid.containsKey(thread); hops++) {
      Integer creator = creatorByTid.get(thread);
      if (creator == null) {
        break;
      }
      thread = creator;
    }
    return pidByTid.getOrDefault(thread, thread);
  }

  /**
   * Returns a package's processes. Android names a main thread by the end of the process's name.
   */
  Set<Integer> pidsOf(String packageName) {
    Set<Integer> pids = new TreeSet<>();
    nameByPid.keySet().stream()
        .filter(pid -> packageOfPid(pid).equals(Optional.of(packageName)))
        .forEach(pids::add);
    String threadName =
        packageName.substring(Math.max(0, packageName.length() - THREAD_NAME_CHARS));
    namesByTid.forEach(
        (tid, name) -> {
          if (name.equals(threadName) && packageOfPid(pidOf(tid)).isEmpty()) {
            pids.add(pidOf(tid));
          }
        });
    return pids;
  }

  boolean startedInTrace(int pid) {
    return startedPids.contains(pid);
  }

  Optional<Integer> userOf(int pid) {
    // Until it has its own uid, a new app has its zygote's.
    return Optional.ofNullable(uidByPid.get(pid))
        .filter(uid -> uid > 0)
        .map(uid -> uid / UIDS_PER_USER);
  }

  /** Returns the id that {@code --pid} takes, after the name if there is one. */
  String describe(int pid) {
    String name = nameByPid.getOrDefault(pid, Iterables.getLast(namesByTid.get(pid), ""));
    return name == null || name.isEmpty() ? Integer.toString(pid) : name + " (" + pid + ")";
  }

  private Optional<String> packageOfPid(int pid) {
    return packageOf(nameByPid.getOrDefault(pid, ""));
  }
}
