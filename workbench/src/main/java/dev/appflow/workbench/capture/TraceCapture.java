package dev.appflow.workbench.capture;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Comparator.comparing;

import com.google.common.collect.Iterables;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.appflow.workbench.input.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks one app's launch out of a system-wide trace. */
final class TraceCapture implements Capture {
  private static final int BUSIEST_SHOWN = 5;

  private final Trace trace;
  private final Tasks tasks;

  /** The bytes that each process added; or each thread, where its process is unknown. */
  private final Map<Integer, Long> bytesByPid = new HashMap<>();

  TraceCapture(Trace trace) {
    this.trace = trace;
    tasks = trace.tasks();
    additions()
        .forEach(read -> bytesByPid.merge(tasks.pidOf(read.tid()), read.lengthBytes(), Long::sum));
  }

  @Override
  public String name() {
    return trace.name();
  }

  /** The announced app; failing that the one that read most, of those that started if any did. */
  @Override
  public Optional<String> launchedPackage() {
    Set<String> announced = tasks.announcedPackages();
    if (announced.size() > 1) {
      throw new InputException(
          "%s: holds launches of %s; choose one with --app"
              .formatted(name(), String.join(" and ", announced)));
    }
    if (announced.size() == 1 || !tasks.groupsThreads()) {
      return announced.stream().findFirst();
    }
    Set<String> candidates = new TreeSet<>(tasks.listedPackages());
    additions()
        .map(read -> trace.paths().find(read.inode()))
        .filter(Objects::nonNull)
        .distinct()
        .flatMap(file -> AndroidPaths.installOf(file.path()).stream())
        .forEach(install -> candidates.add(install.packageName()));
    Optional<String> busiest =
        candidates.stream()
            .filter(app -> bytesOf(app) > 0)
            .max(comparing(this::startedInTrace).thenComparingLong(this::bytesOf));
    busiest.ifPresent(
        app -> trace.log().note("the launch is taken to be of " + app + "; if not, give --app"));
    return busiest;
  }

  @Override
  public RecordedLaunch toLaunch(Target target, FileSizes sizes) {
    Set<Integer> pids = choosePids(target);
    LaunchBuilder launch = new LaunchBuilder(name(), trace.kind(), trace.log());
    Map<Inode, RangeSet<Long>> written = new HashMap<>();
    long unmappedBytes = 0;
    long mappedBytes = 0;
    for (Trace.Event event : trace.events()) {
      long bytes = event.lengthBytes();
      Range<Long> range = Range.closedOpen(event.offsetBytes(), event.offsetBytes() + bytes);
      if (event.isWrite()) {
        written.computeIfAbsent(event.inode(), unused -> TreeRangeSet.create()).add(range);
        continue;
      }
      InodeMap.Entry file = trace.paths().find(event.inode());
      String subject = file == null ? event.inode().toString() : file.path();
      RangeSet<Long> writes = written.get(event.inode());
      if (!belongsToLaunch(event.tid(), subject, pids, target)) {
        launch.leaveOut(
            tasks.knowsProcessOf(event.tid()) ? LeftOut.OTHER_PROCESS : LeftOut.UNPLACED_THREAD,
            tasks.describe(tasks.pidOf(event.tid())),
            bytes);
      } else if (writes != null && writes.intersects(range)) {
        launch.leaveOut(LeftOut.WRITTEN, subject, bytes);
      } else if (file == null
          ? event.inode().mayBeMetadata()
          : trace.paths().isDirectory(subject)) {
        launch.leaveOut(LeftOut.METADATA, subject, bytes);
      } else if (file == null) {
        launch.leaveOut(LeftOut.UNMAPPED, subject, bytes);
        unmappedBytes += bytes;
      } else {
        boolean sized = file.sizeBytes() != LaunchBuilder.UNKNOWN_SIZE;
        long sizeBytes = sized ? file.sizeBytes() : sizes.of(file.path());
        launch.read(file.path(), sizeBytes, event.offsetBytes(), bytes);
        mappedBytes += bytes;
      }
    }
    if (unmappedBytes > mappedBytes) {
      trace.log().note("most of what was read is not in the inode map; is it of the same boot?");
    }
    if (written.isEmpty() && launch.paths().stream().anyMatch(AndroidPaths::isWritable)) {
      trace
          .log()
          .note("the trace has no write events, so pages written to data files count as read");
    }
    return launch.build(target.packageName(), target.user() == null ? userOf(pids) : target.user());
  }

  /** system_server opens an app's APK before the app runs, and the app then finds it cached. */
  private boolean belongsToLaunch(int tid, String path, Set<Integer> pids, Target target) {
    return pids.isEmpty()
        || pids.contains(tid)
        || pids.contains(tasks.pidOf(tid))
        || (target.pids().isEmpty() && AndroidPaths.isInstalledFileOf(target.packageName(), path));
  }

  /** Returns the processes to keep, or none to keep all. */
  private Set<Integer> choosePids(Target target) {
    if (!target.pids().isEmpty()) {
      if (!tasks.groupsThreads()) {
        trace.log().note("the trace does not group threads into processes, so --pid names threads");
      }
      return target.pids();
    }
    if (!tasks.groupsThreads() || !target.isNamed()) {
      trace
          .log()
          .note(
              "the trace does not show which threads are the app's, so the whole system's reads are"
                  + " kept; choose with --pid (the busiest: %s)".formatted(busiest()));
      return Set.of();
    }
    Set<Integer> pids = new TreeSet<>(tasks.pidsOf(target.packageName()));
    Integer user = target.user();
    if (user != null) {
      pids.removeIf(pid -> !tasks.userOf(pid).orElse(user).equals(user));
    }
    if (pids.isEmpty()) {
      throw new InputException(
          "%s: has no process of %s%s; check --app, or choose with --pid (the busiest: %s)"
              .formatted(
                  name(),
                  quote(target.packageName()),
                  user == null ? "" : " for user " + user,
                  busiest()));
    }
    return pids;
  }

  private @Nullable Integer userOf(Set<Integer> pids) {
    Set<Integer> users = new TreeSet<>();
    pids.stream()
        .map(tasks::pidOf)
        .filter(bytesByPid::containsKey)
        .forEach(pid -> tasks.userOf(pid).ifPresent(users::add));
    if (users.size() > 1) {
      throw new InputException(
          "%s: the app ran for users %s; choose one with --user".formatted(name(), users));
    }
    return Iterables.getFirst(users, null);
  }

  private String busiest() {
    Map<String, Long> bytes = new HashMap<>();
    bytesByPid.forEach((pid, added) -> bytes.put(tasks.describe(pid), added));
    return String.join(", ", LeftOut.largest(bytes, BUSIEST_SHOWN));
  }

  private boolean startedInTrace(String packageName) {
    return tasks.pidsOf(packageName).stream().anyMatch(tasks::startedInTrace);
  }

  private long bytesOf(String packageName) {
    return tasks.pidsOf(packageName).stream()
        .mapToLong(pid -> bytesByPid.getOrDefault(pid, 0L))
        .sum();
  }

  private Stream<Trace.Event> additions() {
    return trace.events().stream().filter(event -> !event.isWrite());
  }
}
