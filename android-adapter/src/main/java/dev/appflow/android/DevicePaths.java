package dev.appflow.android;

import dev.appflow.kernel.reclaim.KernelPaths;
import java.nio.file.Path;
import java.util.List;

/**
 * Where the service finds things.
 *
 * @param root the root of the file system
 */
record DevicePaths(Path root) {
  /**
   * Where installed code lies. App data is not among them, as system_server may not open it; nor is
   * adopted storage, at whose unmounting vold kills any process that holds a file there.
   */
  private static final List<String> CODE_ROOTS =
      List.of(
          "data/app", "data/dalvik-cache", "system", "system_ext", "product", "vendor/app", "apex");

  Path proc() {
    return root.resolve("proc");
  }

  Path sys() {
    return root.resolve("sys");
  }

  /** Swappiness is that of the root of the v1 memory hierarchy, which is the global one. */
  KernelPaths kernel() {
    return new KernelPaths(
        proc(), root.resolve("sys/fs/cgroup"), root.resolve("dev/memcg/memory.swappiness"));
  }

  /** Holds nothing about any user, and is there before one unlocks. */
  Path runDir() {
    return root.resolve("data/system/appflow");
  }

  /** Credential-encrypted. Android deletes its parent with the user. */
  Path userDir(int userId) {
    return root.resolve("data/system_ce/" + userId + "/appflow");
  }

  Path shippedConfig() {
    return root.resolve("system_ext/etc/appflow/config.pb");
  }

  Path shippedFlags() {
    return root.resolve("system_ext/etc/appflow/flags");
  }

  Path shippedProfiles() {
    return root.resolve("system_ext/etc/appflow/profiles");
  }

  Path dalvikCache() {
    return root.resolve("data/dalvik-cache");
  }

  List<String> codeRoots() {
    return CODE_ROOTS.stream().map(dir -> root.resolve(dir).toString()).toList();
  }
}
