package dev.appflow.kernel.reclaim;

import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which back end serves a kernel.
 *
 * @param reason why that one, in words
 * @param missing what this kernel does not offer, each with its consequence
 */
public record BackEndChoice(BackEnd backEnd, String reason, ImmutableList<String> missing) {
  /**
   * Returns what a {@link ReclaimExecutor} would choose now. It changes nothing.
   *
   * @param forced the back end to use, or null for the best that the kernel offers
   * @throws IOException if the module is forced and cannot be used
   */
  public static BackEndChoice probe(KernelPaths paths, @Nullable BackEnd forced)
      throws IOException {
    if (forced == BackEnd.STOCK) {
      return stock(paths, "it was asked for");
    }
    ModuleStatus status;
    try {
      status = ModuleStatus.read(paths);
    } catch (IOException e) {
      if (forced == BackEnd.MODULE) {
        throw new IOException("the module back end cannot be used: " + e.getMessage(), e);
      }
      return stock(paths, String.valueOf(e.getMessage()));
    }
    ImmutableList.Builder<String> missing = ImmutableList.builder();
    if (!status.offersModes()) {
      missing.add("the module offers no modes under MGLRU: swappiness stands in");
      addMissingForStockModes(paths, missing);
    }
    addMissingForHeadroom(paths, missing);
    String reason = forced == null ? "the module is loaded" : "it was asked for";
    return new BackEndChoice(BackEnd.MODULE, reason, missing.build());
  }

  static BackEndChoice stock(KernelPaths paths, String reason) {
    ImmutableList.Builder<String> missing = ImmutableList.builder();
    addMissingForStockModes(paths, missing);
    addMissingForHeadroom(paths, missing);
    return new BackEndChoice(BackEnd.STOCK, reason, missing.build());
  }

  private static void addMissingForStockModes(
      KernelPaths paths, ImmutableList.Builder<String> missing) {
    whyUnwritable(paths.swappiness()).ifPresent(why -> missing.add(why + ": no reclaim modes"));
    if (!Files.exists(paths.proc().resolve("pressure/memory"))) {
      missing.add("no PSI: the safety valve cannot see stalls");
    }
  }

  private static void addMissingForHeadroom(
      KernelPaths paths, ImmutableList.Builder<String> missing) {
    whyUnwritable(paths.memoryReclaim()).ifPresent(why -> missing.add(why + ": no free target"));
  }

  private static Optional<String> whyUnwritable(Path file) {
    return Files.isWritable(file)
        ? Optional.empty()
        : Optional.of(file + (Files.exists(file) ? " may not be written" : " is absent"));
  }
}
