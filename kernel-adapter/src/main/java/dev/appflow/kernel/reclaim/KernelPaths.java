package dev.appflow.kernel.reclaim;

import java.nio.file.Path;
import java.nio.file.Paths;

/**
 * Where the kernel's interfaces are mounted.
 *
 * @param proc the root of procfs
 * @param cgroup the root of the cgroup2 hierarchy
 * @param swappiness a file that sets {@code vm.swappiness}
 */
public record KernelPaths(Path proc, Path cgroup, Path swappiness) {
  /** The places that Android and most Linux systems use. */
  public static final KernelPaths USUAL =
      new KernelPaths(Paths.get("/proc"), Paths.get("/sys/fs/cgroup"));

  /** Takes swappiness from procfs, where only root may write it. */
  public KernelPaths(Path proc, Path cgroup) {
    this(proc, cgroup, proc.resolve("sys/vm/swappiness"));
  }

  Path moduleStatus() {
    return proc.resolve("appflow/status");
  }

  Path moduleControl() {
    return proc.resolve("appflow/control");
  }

  Path bootId() {
    return proc.resolve("sys/kernel/random/boot_id");
  }

  Path memoryReclaim() {
    return cgroup.resolve("memory.reclaim");
  }
}
