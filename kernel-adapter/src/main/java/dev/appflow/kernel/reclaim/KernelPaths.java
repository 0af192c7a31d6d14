package dev.appflow.kernel.reclaim;

import java.nio.file.Path;
import java.nio.file.Paths;

/**
 * Where the kernel's interfaces are mounted.
 *
 * @param proc the root of procfs
 * @param cgroup the root of the cgroup2 hierarchy
 */
public record KernelPaths(Path proc, Path cgroup) {
  /** The places that Android and most Linux systems use. */
  public static final KernelPaths USUAL =
      new KernelPaths(Paths.get("/proc"), Paths.get("/sys/fs/cgroup"));

  Path moduleStatus() {
    return proc.resolve("appflow/status");
  }

  Path moduleControl() {
    return proc.resolve("appflow/control");
  }

  Path swappiness() {
    return proc.resolve("sys/vm/swappiness");
  }

  Path bootId() {
    return proc.resolve("sys/kernel/random/boot_id");
  }

  Path memoryReclaim() {
    return cgroup.resolve("memory.reclaim");
  }
}
