package dev.appflow.kernel.reclaim;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;

/**
 * What /proc/appflow/status says.
 *
 * @param offersModes whether it would accept both modes other than the standard one
 * @param roomBytes how much more it would protect
 */
record ModuleStatus(boolean offersModes, long roomBytes) {
  private static final String VERSION = "1";

  /** Reads it, or throws with the reason why the module cannot be used. */
  static ModuleStatus read(KernelPaths paths) throws IOException {
    Map<String, String> status;
    try {
      status = TextFiles.readKeys(paths.moduleStatus());
    } catch (NoSuchFileException e) {
      throw new IOException("the module is not loaded", e);
    } catch (AccessDeniedException e) {
      throw new IOException("only root may use the module", e);
    }
    String version = status.getOrDefault("version", "unknown");
    if (!version.equals(VERSION)) {
      throw new IOException("the module's interface is version " + version + ", not " + VERSION);
    }
    if (!"known".equals(status.get("layout"))) {
      throw new IOException("the module's build is for another kernel");
    }
    List<String> modes = TextFiles.WORDS.splitToList(status.getOrDefault("modes", ""));
    return new ModuleStatus(
        modes.contains(ModuleControl.FILE_ONLY) && modes.contains(ModuleControl.REBALANCING),
        number(status, "max_protected_bytes") - number(status, "protected_bytes"));
  }

  private static long number(Map<String, String> status, String key) throws IOException {
    return TextFiles.number(status.get(key), "the module's " + key);
  }
}
